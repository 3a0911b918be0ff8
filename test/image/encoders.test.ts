import { expect, it } from "vitest";
import { buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { encodeApng } from "../../src/image/apng.ts";
import { encodeGif } from "../../src/image/gif.ts";
import { encodeIndexedPng } from "../../src/image/indexed-png.ts";
import { decodeSquare, isPictureOfIcon } from "../../src/image/is-icon.ts";
import { encodePng } from "../../src/image/png.ts";
import { checkPictureSize, parsePictureSize } from "../../src/image/scale.ts";
import { readRom } from "../../src/index.ts";
import { decodeApng, decodeGif, expectPicture } from "../support/pictures.ts";

const { icon } = await readRom(buildRom());
const plain = { indices: Array(1024).fill(3), palette: pattern().palette };
const plainIcon = (await readRom(buildRom(plain))).icon;
const moving = (ticks, loops = true) => ({
  icon,
  animation: { frames: ticks.map((each) => ({ icon, ticks: each })), loops },
});

it.each([1, 2, 3, 4, 7, 31, 33, 97, 256, 257, 258, 259, 260, 261, 520])("both writers are exact at %i px", (size) => {
  for (const [each, picture] of [
    [icon, pattern()],
    [plainIcon, plain],
  ]) {
    expectPicture(encodeIndexedPng(each, size, [], []), picture, size);
    expectPicture(encodePng(each, size), picture, size);
  }
  expect(isPictureOfIcon(Buffer.from(encodePng(icon, size)))).toBe(true);
});

it("takes sizes from 1 to 4096, in digits", () => {
  expect(["1", "010", "4096", "4097", "0", "", "-1", "1e2"].map(parsePictureSize)).toEqual([
    1, 10, 4096, 0, 0, 0, 0, 0,
  ]);
  expect(() => checkPictureSize(4096, 16)).not.toThrow();
  expect(() => checkPictureSize(4096, 17)).toThrow("17 frames can be 3973 px at most");
});

it.each([
  [true, 0],
  [false, 1],
])("an APNG that loops (%s) has %i plays, exact times and numbered chunks", (loops, plays) => {
  const frames = [3, 255].map((ticks) => ({ ticks, blend: 0 }));
  expect(decodeApng(encodeApng(moving([3, 255], loops), 8))).toMatchObject({
    plays,
    count: 2,
    sequence: [0, 1, 2, 3],
    frames,
  });
  expect(decodeGif(encodeGif(moving([3, 255], loops), 8)).loops).toBe(loops);
});

it.each([
  [
    [2, 2, 2],
    [3, 4, 3],
  ],
  [
    [1, 1, 1, 1, 1, 1],
    [2, 2, 2, 2, 2],
  ],
  [
    [6, 1, 1],
    [9, 2, 2],
  ],
  [
    [1, 1, 1],
    [2, 3],
  ],
  [
    [1, 1],
    [2, 2],
  ],
])("a GIF shows frames of %j ticks for %j hundredths of a second", (ticks, delays) => {
  expect(decodeGif(encodeGif(moving(ticks), 1)).frames.map(({ centiseconds }) => centiseconds)).toEqual(delays);
});

it("does not decode what claims to be larger than any icon", () => {
  expect(decodeSquare(Buffer.from(encodeIndexedPng(icon, 4097, [], [])))).toBeNull();
});
