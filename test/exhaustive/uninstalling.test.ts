/** Uninstalls that take several runs: of one install that is stuck, and of one install after another. */
import { chmodSync, existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { installSh } from "../support/install-sh.ts";
import { advised, putPackage, setUp } from "../support/installer.ts";
import { CLI, expectSuccess, run, TEST_ENV, unprivileged } from "../support/run.ts";
import { filesIn, scratch, tree } from "../support/scratch.ts";

it("an uninstall names what it cannot remove, exits 1, and can be run again", async () => {
  const home = scratch();
  const command = (action) => unprivileged(home, CLI, [action, "--user"], { PATH: home });
  expectSuccess(await command("install"));
  chmodSync(`${home}/.local/share/man/man1`, 0o500);
  const stuck = await command("uninstall");
  expect(stuck).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("nds-thumb.1: not removed: Permission denied"),
  });
  expect(existsSync(`${home}/.local/bin/nds-thumb`)).toBe(true);
  chmodSync(`${home}/.local/share/man/man1`, 0o700);
  expect(expectSuccess(await command("uninstall")).stdout).toBe(`Removed nds-thumb from ${home}/.local.\n`);
  expect(tree(home)).toEqual([]);
});

describe("an uninstall", () => {
  it("names the installs that remain, with commands that remove them", async () => {
    const { home, system, prefix, baseEnv, command, inPrefix } = setUp();
    for (const args of [["install"], ["install", "--user"]]) expectSuccess(await command(args));
    expectSuccess(await inPrefix("install"));
    const env = { ...baseEnv, PATH: TEST_ENV.PATH, XDG_DATA_DIRS: `${prefix}/share` };
    const commands = advised(expectSuccess(run(home, [".local/bin/nds-thumb", "uninstall"], { env })));
    expect(commands).toEqual([expect.stringContaining(prefix), expect.stringContaining(`${system}/usr/local`)]);
    for (const line of commands) expectSuccess(run(home, ["/bin/sh", "-c", line], { env }));
    expect(filesIn(home)).toEqual([]);
    expect(existsSync(`${system}/usr/local`)).toBe(false);
  });
});

it("--uninstall names each install that remains, once, with a command that removes it", async () => {
  const { home, system, prefix, command, inPrefix } = setUp();
  for (const args of [["install"], ["install", "--user"]]) expectSuccess(await command(args));
  expectSuccess(await inPrefix("install"));
  putPackage(system);
  const env = { NDS_THUMB_TEST_ROOT: system, XDG_DATA_DIRS: `${prefix}/share` };
  const { stdout } = expectSuccess(installSh(home, ["--uninstall", "--user"], {}, env));
  const [ofPackage, ...others] = Array.from(stdout.matchAll(/To remove it, run: (.*)/g), ([, line]) => line);
  expect(ofPackage).toMatch(/apt remove nds-thumb$/);
  expect(others).toHaveLength(2);
  for (const line of others) expectSuccess(run(home, ["sh", "-c", line], { env }));
  expect(filesIn(home)).toEqual([]);
  expect(existsSync(`${system}/usr/local`)).toBe(false);
  expect(installSh(home, ["--uninstall"], {}, env).stdout).toMatch(/^Nothing was removed.\n.*as a package.*\n$/);
});
