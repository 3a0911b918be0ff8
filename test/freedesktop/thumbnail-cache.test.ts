import { utimesSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { readPngText, textChunk } from "../../src/freedesktop/png-text.ts";
import { identify, lookUp, writeThumbnail } from "../../src/freedesktop/thumbnail-cache.ts";
import { chunk } from "../../src/image/chunks.ts";
import { readRom } from "../../src/index.ts";
import { pngWith } from "../support/cache.ts";
import { put, scratch } from "../support/scratch.ts";

const { icon } = await readRom(buildRom());

it.each([
  [{}, true],
  [{ "Thumb::Size": undefined }, true],
  [{ "Thumb::Size": "5" }, false],
  [{ "Thumb::MTime": "8" }, false],
  [{ "Thumb::URI": "file:///b" }, false],
])("a thumbnail with %j is current: %s", (changes, current) => {
  const folder = scratch({ a: "text" });
  utimesSync(`${folder}/a`, 7, 7);
  const original = identify(`${folder}/a`, "file:///a");
  const text = Object.entries({ "Thumb::URI": "file:///a", "Thumb::MTime": "7", "Thumb::Size": "4", ...changes });
  const chunks = text.filter(([, value]) => value).map(([key, value]) => textChunk(key, value));
  put(folder, { [original.thumbnailName]: pngWith(chunks) });
  expect(lookUp(folder, original)).toMatchObject({ current, fresh: current, ours: false });
});

it("a thumbnail of a file that is gone is not current", () => {
  const folder = scratch();
  const original = identify(`${folder}/gone`, "file:///gone");
  writeThumbnail(folder, original, icon, 128, "white");
  expect(lookUp(folder, original)).toEqual({
    exists: true,
    current: false,
    fresh: false,
    ours: true,
    background: "white",
  });
});

it("gives a time before 1970 as GLib does", () => {
  const path = `${scratch({ a: "" })}/a`;
  utimesSync(path, new Date(-1500), new Date(-1500));
  expect(identify(path, "").stats.mtime).toBe(String(2n ** 64n - 2n));
});

it("reads the text that Qt packs, and none from a cut picture", () => {
  const packed = (key, data) => chunk("zTXt", Buffer.concat([Buffer.from(`${key}\0\0`), data]));
  const png = pngWith([packed("a", deflateSync("text")), packed("b", Buffer.from("junk"))]);
  expect(Object.fromEntries(readPngText(png))).toEqual({ a: "text", b: "" });
  expect([png.subarray(0, -1), png.subarray(1)].map((each) => readPngText(each).size)).toEqual([0, 0]);
});
