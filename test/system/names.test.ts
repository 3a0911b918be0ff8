import { symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { absolutePath } from "../../src/system/names.ts";
import { scratch } from "../support/scratch.ts";

it.each([
  ["link/a", "link/a"],
  ["link/../a", "card/a"],
  ["link/..", "card"],
  ["link/deep/../a", "link/a"],
  ["card/./sub/../a", "card/a"],
  ["link/../sub/../..b", "card/..b"],
])("%s names %s, which is the file that the kernel opens", (path, named) => {
  const folder = scratch({ "card/sub/deep/x": "" });
  symlinkSync("card/sub", `${folder}/link`);
  expect(absolutePath(`${folder}/${path}`, {})).toBe(`${folder}/${named}`);
});
