/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { chmodSync, existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ENTRY, RECORD, setUp } from "../support/installer.ts";
import { CLI, expectSuccess, unprivileged } from "../support/run.ts";
import { put, scratch, tree } from "../support/scratch.ts";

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

it("an uninstall takes the unfinished files of an install that was broken off", async () => {
  const { prefix, inPrefix } = setUp();
  expectSuccess(await inPrefix("install"));
  put(prefix, Object.fromEntries(["bin/nds-thumb", ENTRY, RECORD].map((path) => [`${path}.nds-thumb-new`, ""])));
  expectSuccess(await inPrefix("uninstall"));
  expect(tree(prefix)).toEqual(["lib/"]);
});

describe("a MIME database", () => {
  const DATABASE = ["share/mime/mime.cache", "share/mime/globs2"];

  it.each([
    ["goes if it was made for us", {}, {}, false],
    ["stays if another package has come to use it", {}, { "share/mime/packages/other.xml": "" }, true],
    ["stays if it was there before", { "share/mime/mime.cache": "" }, {}, true],
  ])("%s", async (_, before, after, stays) => {
    const { prefix, inPrefix } = setUp();
    put(prefix, before);
    expectSuccess(await inPrefix("install"));
    put(prefix, { ...after, ...Object.fromEntries(DATABASE.map((path) => [path, ""])) });
    expectSuccess(await inPrefix("uninstall"));
    expect(DATABASE.filter((path) => existsSync(`${prefix}/${path}`))).toEqual(stays ? DATABASE : []);
  });
});
