/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { existsSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ENTRY, putRelease, RECORD, setUp } from "../support/installer.ts";
import { expectSuccess } from "../support/run.ts";
import { put, tree } from "../support/scratch.ts";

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

  it("stays if it was there before, in a data folder that an upgrade has moved to", async () => {
    const { home, command } = setUp();
    putRelease("80f14aa", `${home}/.local`, { data: `${home}/data` });
    put(home, { ".local/share/mime/mime.cache": "" });
    for (const action of ["install", "uninstall"]) expectSuccess(await command([action, "--user"]));
    expect(existsSync(`${home}/.local/share/mime/mime.cache`)).toBe(true);
  });
});
