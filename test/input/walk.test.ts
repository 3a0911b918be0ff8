import { symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { walk } from "../../src/input/walk.ts";
import { scratch } from "../support/scratch.ts";

const namesIn = (folder) => walk(folder).map(({ relative }) => relative);

it.each([
  ...[".Trash-1000", ".Trash", ".local/share/Trash", "lost+found", "$RECYCLE.BIN", "$Recycle.Bin", "FOUND.000"],
  ...["System Volume Information", ".Trashes", ".Spotlight-V100", "@eaDir", "#recycle", "@Recycle", ".@__thumb"],
])("enters %s only if it is named", (name) => {
  const folder = scratch({ [`sub/${name}/files/a`]: "", b: "" });
  expect(namesIn(folder)).toEqual(["b"]);
  expect(namesIn(`${folder}/sub/${name}`)).toEqual(["files/a"]);
});

it("enters other hidden folders, and lists in the order of the names", () => {
  expect(namesIn(scratch({ z: "", "Trash/a": "", ".hidden/a": "" }))).toEqual([".hidden/a", "Trash/a", "z"]);
});

it("follows a link to a folder only once, and never back up", () => {
  const folder = scratch({ "top/a/x": "", "card/game": "" });
  symlinkSync("a", `${folder}/top/b`);
  symlinkSync("../../card", `${folder}/top/a/card`);
  symlinkSync("../..", `${folder}/top/a/up`);
  expect(namesIn(`${folder}/top`)).toEqual(["a/card/game", "a/x", "b/x"]);
});
