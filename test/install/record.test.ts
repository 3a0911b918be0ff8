/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { readEntry } from "../../src/freedesktop/thumbnailer-entry.ts";
import { validChoices } from "../../src/install/choices.ts";
import { ENTRY, RECORD, setUp } from "../support/installer.ts";
import { expectFailure, expectSuccess, run } from "../support/run.ts";
import { filesIn, put, tree } from "../support/scratch.ts";

describe("a file that no record lists", () => {
  const launcher = readFileSync("data/launcher.sh");

  it.each([
    ["bin/nds-thumb", "someone's own"],
    [ENTRY, "someone's own"],
    ["lib/nds-thumb/data/launcher.sh", launcher],
  ])("%s is neither overwritten nor removed, though our folder is there", async (path, content) => {
    const { prefix, inPrefix } = setUp();
    put(prefix, { [path]: content, "lib/nds-thumb/other": "" });
    const before = tree(prefix);
    expectFailure(await inPrefix("install"), `${prefix}/${path}`, /not overwritten.*Move it away/);
    await inPrefix("uninstall");
    expect(tree(prefix)).toEqual(before);
    expect(readFileSync(`${prefix}/${path}`)).toEqual(Buffer.from(content));
  });

  it.each([
    ["gone", (path) => rmSync(path)],
    ["damaged", (path) => writeFileSync(path, readFileSync(path).subarray(0, 400))],
  ])("is named when the record is %s, and deleting what is named is enough", async (state, spoil) => {
    const { home, prefix, baseEnv, inPrefix } = setUp();
    expectSuccess(await inPrefix("install"));
    spoil(`${prefix}/${RECORD}`);
    expectFailure(await inPrefix("uninstall"), `${prefix}/${RECORD}`, `${prefix}/${ENTRY}`);
    const { status, stderr } = await inPrefix("install");
    expect(stderr.includes("the install record is damaged")).toBe(state === "damaged");
    expect(stderr).toMatch(/\nnds-thumb: Move these files away, .*\n$/);
    const named = Array.from(stderr.matchAll(/^nds-thumb: (.*): not overwritten/gm), ([, path]) => path);
    expect(status).toBe(1);
    expect(named.sort()).toEqual(filesIn(prefix).map((path) => `${prefix}/${path}`));
    for (const path of named) rmSync(path);
    expectSuccess(run(home, ["/bin/sh", "-c", stderr.split("Then run: ")[1]], { env: baseEnv }));
    expect(existsSync(`${prefix}/${ENTRY}`)).toBe(true);
  });
});

it("remembers the choices until others are given, and names no version that it replaces by the same", async () => {
  const { prefix, command } = setUp();
  const install = async (...options) =>
    expectSuccess(await command(["install", "--prefix", prefix, ...options])).stdout;
  expect(await install("--archives", "all", "--force")).not.toMatch(/Kept|in place of/);
  expect(await install()).toContain(
    `${manifest.version} in ${prefix}.\nKept from the last install: --archives all --force\n`,
  );
  expect(readEntry(`${prefix}/${ENTRY}`).types).toContain("application/vnd.rar");
  expect(await install("--file-manager", "caja")).toContain("Kept from the last install: --archives all\n");
  expect(await install("--archives", "zip")).toContain("Kept from the last install: --file-manager caja\n");
  expect(readEntry(`${prefix}/${ENTRY}`).types).not.toContain("application/vnd.rar");
});

describe("the install record", () => {
  /** Version 1, as released. Every later release must keep passing with this very text. */
  function olderInstall(prefix, files = [], folders = []) {
    const paths = (names) => JSON.stringify(names.map((name) => (name.startsWith("/") ? name : `${prefix}/${name}`)));
    put(prefix, {
      "old/gone.txt": "",
      "bin/nds-thumb": "",
      "bin/neighbour": "",
      [RECORD]: `{"version": 1, "files": ${paths(["old/gone.txt", "bin/nds-thumb", ...files])},
        "folders": ${paths(["old", "bin", "lib/nds-thumb", ...folders])}, "ownsMimeDatabase": false}`,
    });
  }

  it.each([[["uninstall"]], [["install", "uninstall"]]])("of version 1 is honoured exactly by %j", async (actions) => {
    const { prefix, inPrefix } = setUp();
    olderInstall(prefix);
    for (const action of actions) expectSuccess(await inPrefix(action));
    expect(tree(prefix)).toEqual(["bin/", "bin/neighbour", "lib/"]);
  });

  it("cannot have anything outside the prefix deleted", async () => {
    const { home, prefix, inPrefix } = setUp();
    put(home, { "outside/a": "", "outside/b": "", "outside/c": "", "my prefix2/d": "" });
    mkdirSync(`${home}/empty`);
    symlinkSync(`${home}/outside`, `${prefix}/link`);
    olderInstall(prefix, [`${home}/outside/a`, "../outside/b", "link/c", `${prefix}2/d`], [`${home}/empty`]);
    const { status, stderr } = await inPrefix("uninstall");
    expect(status).toBe(1);
    expect(stderr.match(/left alone/g)).toHaveLength(4);
    expect(tree(home)).toEqual(
      expect.arrayContaining(["empty/", "outside/a", "outside/b", "outside/c", "my prefix2/d"]),
    );
  });

  it.each([
    ['{"version": 2}', "written by a later nds-thumb"],
    ['{"version": 1, "files": [1]', "damaged"],
  ])("%s is refused, and nothing is removed", async (text, cause) => {
    const { prefix, inPrefix } = setUp();
    olderInstall(prefix);
    writeFileSync(`${prefix}/${RECORD}`, text);
    const before = tree(prefix);
    expectFailure(await inPrefix("uninstall"), `${prefix}/${RECORD}`, cause);
    expect(tree(prefix)).toEqual(before);
  });
});

it("does not install over a later release's record", async () => {
  const { prefix, inPrefix } = setUp();
  put(prefix, { [RECORD]: '{"version": 2}' });
  expectFailure(await inPrefix("install"), `${prefix}/${RECORD}`, "written by a later nds-thumb");
});

it("takes only valid choices from a record", () => {
  expect(validChoices({ archives: "some", background: "red", force: "yes", fileManager: "mc", prefix: "/" })).toEqual(
    {},
  );
});
