import fs, { existsSync, readFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect, it, onTestFinished, vi } from "vitest";
import { ENTRY, putPackage, putRelease, setUp } from "../../support/installer.ts";
import { CLI, cli, EMPTY_SYSTEM, expectFailure, expectSuccess, unprivileged } from "../../support/run.ts";
import { putPrograms, scratch, tree } from "../../support/scratch.ts";

const PREFIX = `${EMPTY_SYSTEM}/usr/local`;

/** sudo is a stand-in here, which gives no rights. So each test ends before anything could be written. */
function installThrough(sudo, ...options) {
  const home = putPrograms(scratch(), { sudo });
  return { home, ...unprivileged(home, CLI, ["install", ...options], { PATH: home }) };
}

it("installs for the user if sudo refuses, unless a prefix was named", () => {
  const { home, stdout } = expectSuccess(installThrough("exit 1"));
  expect(stdout).toContain(`Using sudo to change ${PREFIX}.\n${PREFIX} needs root, and sudo did not give it, so`);
  expect(existsSync(`${home}/.local/${ENTRY}`)).toBe(true);
  expectFailure(installThrough("exit 1", "--prefix", PREFIX), PREFIX, "sudo did not give it");
});

it("gives root the step and the plan, and reports root's error", () => {
  const sudo = `echo "$*" > $HOME/words; cat > $HOME/input; echo; printf '{"error": {"code": "io", "message": "a: full"}}'`;
  const result = installThrough(sudo, "--archives", "none");
  expectFailure(result, "a", "full");
  expect(readFileSync(`${result.home}/words`, "utf8")).toMatch(/^-- .*nds-thumb.cjs --run-step write\n$/);
  expect(JSON.parse(readFileSync(`${result.home}/input`)).plan.choices).toEqual({ archives: "none" });
});

it("does not fall back once root has begun", () => {
  expect(installThrough("echo")).toMatchObject({ status: 1, stderr: expect.stringContaining("was broken off") });
});

it.each([
  [{ prefix: "/dev/null/a", data: "/dev/null/b", destdir: "/dev/null" }, "plan", { output: { sandbox: "none" } }],
  [{ prefix: "/dev/null/a", data: "/dev/null/b", destdir: "" }, "write", { error: { code: "io" } }],
])("a child answers in JSON, after an empty line (%#)", (target, step, answer) => {
  const input = JSON.stringify({ target, given: {}, plan: { choices: {} } });
  const { stdout } = expectSuccess(cli(scratch(), ["--run-step", step], { input }));
  expect(stdout[0]).toBe("\n");
  expect(JSON.parse(stdout)).toMatchObject(answer);
});

it.each([
  ["an install", (system) => putRelease("80f14aa", `${system}/usr/local`)],
  ["the package", putPackage],
])("where the system has %s and root is refused, stops and changes nothing", async (_, putInstall) => {
  const { home, system, copy, command } = setUp();
  putInstall(system);
  putPrograms(copy, { sudo: "exit 1" });
  pretendRootOwns(system);
  const before = { home: tree(home), system: tree(system) };
  const advice = /nothing was changed.* run: .*nds-thumb.cjs install --user --background none\n/;
  expectFailure(await command(["install", "--background", "none"]), `${system}/usr/local`, advice);
  expect({ home: tree(home), system: tree(system) }).toEqual(before);
});

/** Without root no test can make a folder of root's, and with root none is shut. */
function pretendRootOwns(folder) {
  const { accessSync, statSync } = fs;
  const isInside = (path) => String(path).startsWith(folder);
  vi.spyOn(process, "getuid").mockReturnValue(4242);
  vi.spyOn(fs, "statSync").mockImplementation((path, options) =>
    isInside(path) ? Object.assign(statSync(path, options), { uid: 0 }) : statSync(path, options),
  );
  vi.spyOn(fs, "accessSync").mockImplementation((path, mode) =>
    accessSync(isInside(path) && mode === fs.constants.W_OK ? `${folder}/refused` : path, mode),
  );
  syncBuiltinESMExports();
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
}
