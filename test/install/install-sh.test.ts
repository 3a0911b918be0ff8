/** What install.sh does with no network: its checks, and uninstalling. test/desktop/ has it build. */
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { FILE_MANAGERS } from "../../src/file-managers/all.ts";
import { ARCHIVE_CHOICES } from "../../src/freedesktop/mime.ts";
import { installSh } from "../support/install-sh.ts";
import { putRelease, RECORD, setUp as setUpWithNode } from "../support/installer.ts";
import { expectSuccess } from "../support/run.ts";
import { filesIn, put, putPrograms, scratch, tree } from "../support/scratch.ts";

const node = "echo v18.19.1";

it.each([
  ["--nonsense", {}, 2, "unknown option --nonsense"],
  ["--prefix", {}, 2, "--prefix needs a value"],
  ["--prefix=", {}, 2, "--prefix needs a value"],
  ["--user --prefix a", {}, 2, "cannot be used together"],
  ["--archives rar", {}, 2, `not 'rar': ${ARCHIVE_CHOICES.join(" ")}\n`],
  ["--file-manager=mc", {}, 2, `not 'mc': ${FILE_MANAGERS.map(({ id }) => id).join(" ")}\n`],
  ["--background #12345", {}, 2, "white, black, #RRGGBB or none"],
  ["--archives ALL --file-manager=PCManFM-Qt --background White", {}, 1, "Node 18.19 or later is needed"],
  ["--user", {}, 1, "Node 18.19 or later is needed"],
  ["--user", { node: "echo v18.18.2" }, 1, "Node 18.19 or later is needed"],
  ["--user", { node: "echo v19.9.0" }, 1, "but not 19"],
  ["--user", { node: "echo v20.5.1" }, 1, "20.0 to 20.5"],
  ["--user", { node: "echo v20.6.0" }, 1, "npm is needed"],
  ["--user", { node: "echo v20.19.0" }, 1, "npm is needed"],
  ["--user", { node }, 1, "npm is needed"],
  ["--prefix file/below", { node, npm: "" }, 1, "file/below: cannot write there"],
  [
    "--background #123456 --prefix file/below --archives=all",
    { node, npm: "" },
    1,
    "install.sh --user --background '#123456' --archives=all\n",
  ],
])("`%s` with %j is refused before any work", (line, programs, status, cause) => {
  const home = scratch({ file: "" });
  const result = installSh(home, line.split(" "), programs);
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(/^install.sh: .*\n$/) });
  expect(result.stderr).toContain(cause);
  expect(tree(home)).toEqual(["file"]);
});

describe("--uninstall with no Node", () => {
  /** The installed command knows the Node that installed it. */
  function setUp() {
    const place = setUpWithNode();
    const command = async (args, env?) => {
      const result = await place.command(args, env);
      for (const path of filesIn(place.home).filter((each) => each.endsWith("bin/nds-thumb"))) {
        writeFileSync(`${place.home}/${path}`, "#!/bin/sh\nexit 1\n");
      }
      return result;
    };
    return { ...place, command, inPrefix: (action) => command([action, "--prefix", place.prefix]) };
  }

  it("removes an install under an odd name, and leaves its neighbours", async () => {
    const { home, command } = setUp();
    const prefix = `${home}/a "b" \\ $c's *é`;
    const before = tree(put(prefix, { "bin/neighbour": "" }));
    expectSuccess(await command(["install", "--prefix", prefix]));
    expect(installSh(home, ["--uninstall", "--prefix", `${prefix}/`])).toMatchObject({ status: 0, stderr: "" });
    expect(tree(prefix)).toEqual(before);
  });

  it.each([
    [["--user"], { XDG_DATA_HOME: "data" }],
    [[], { DESTDIR: "stage" }],
  ])("removes an install made with %j and %j", async (options, folders) => {
    const { home, system, command } = setUp();
    const baseEnv = { NDS_THUMB_TEST_ROOT: system };
    const env = Object.fromEntries(Object.entries(folders).map(([name, folder]) => [name, `${home}/${folder}`]));
    mkdirSync(`${home}/stage`);
    const before = tree(home);
    expectSuccess(await command(["install", ...options], env));
    expect(
      expectSuccess(installSh(home, ["--uninstall", ...options], {}, { ...baseEnv, DESTDIR: env.DESTDIR })).stdout,
    ).toContain("Removed nds-thumb");
    expect(tree(home)).toEqual(before);
  });

  it("deletes nothing outside the prefix, whatever the record says", async () => {
    const { home, prefix, inPrefix } = setUp();
    expectSuccess(await inPrefix("install"));
    put(home, { "outside/a": "", "outside/nds-b": "", "outside/c": "", "my prefix2/d": "" });
    symlinkSync(`${home}/outside`, `${prefix}/link`);
    const strays = [`${home}/outside/a`, `${prefix}/../outside/nds-b`, `${prefix}/link/c`, `${prefix}2/d`];
    const record = JSON.parse(readFileSync(`${prefix}/${RECORD}`, "utf8"));
    put(prefix, { [RECORD]: JSON.stringify({ ...record, files: [...record.files, ...strays] }, null, 2) });
    const { status, stderr } = installSh(home, ["--uninstall", "--prefix", prefix]);
    expect(status).toBe(1);
    expect(stderr.match(/left alone/g)).toHaveLength(4);
    expect(strays.every(existsSync)).toBe(true);
  });

  it("leaves a later release's install whole", async () => {
    const { home, prefix, inPrefix } = setUp();
    expectSuccess(await inPrefix("install"));
    put(prefix, { [RECORD]: readFileSync(`${prefix}/${RECORD}`, "utf8").replace('"version": 1', '"version": 2') });
    const before = tree(prefix);
    expect(installSh(home, ["--uninstall", "--prefix", prefix]).status).toBe(1);
    expect(tree(prefix)).toEqual(before);
  });
});

it.each([
  [manifest.version, manifest.version, true],
  ["1.8.0", "1.8.0", true],
  ["1.10.0", "1.10.0", true],
  ["2.0.0", "2.0.0", true],
  [manifest.version, "1.8.0", true],
  ["1.7.0", "1.7.0", false],
  ["1.6.0", "1.6.0", false],
  [manifest.version, "1.7.0", false],
  ["1.5.0", "1.5.0", false],
  [manifest.version, "1.2.0", false],
  [manifest.version, "", false],
  ["1.2.0", manifest.version, false],
])("with a record of %s and a command of %s, --uninstall runs that command: %s", (recorded, version, isRun) => {
  const [home, prefix] = [scratch(), `${scratch()}/prefix`];
  putRelease("80f14aa", prefix);
  put(prefix, { [RECORD]: readFileSync(`${prefix}/${RECORD}`, "utf8").replace("1.2.0", recorded) });
  rmSync(`${prefix}/bin/nds-thumb`);
  putPrograms(`${prefix}/bin`, { "nds-thumb": `[ "$1" = --version ] && echo ${version} || echo "ran $1"` });
  const { stdout } = expectSuccess(installSh(home, ["--uninstall", "--prefix", prefix]));
  expect(stdout).toBe(isRun ? "ran uninstall\n" : `Removed nds-thumb from ${prefix}.\n`);
  expect(existsSync(prefix)).toBe(isRun);
});
