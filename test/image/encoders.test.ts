import { inflateSync } from "node:zlib";
import { expect, it } from "vitest";
import { animated, buildRom, expectedRgba, pattern } from "../../fixtures/rom-builder.ts";
import { encodeApng } from "../../src/image/apng.ts";
import { withBackground } from "../../src/image/background.ts";
import { encodeGif } from "../../src/image/gif.ts";
import { encodeIndexedPng } from "../../src/image/indexed-png.ts";
import { isPictureOfIcon } from "../../src/image/is-icon.ts";
import { encodePng } from "../../src/image/png.ts";
import { readChunks } from "../../src/image/read-chunks.ts";
import { RunDeflater } from "../../src/image/run-deflater.ts";
import { checkPictureSize, parsePictureSize } from "../../src/image/scale.ts";
import { readRom } from "../../src/index.ts";
import { randomFrom } from "../support/random.ts";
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
  [
    [255, 255],
    [425, 425],
  ],
])("a GIF shows frames of %j ticks for %j hundredths of a second", (ticks, delays) => {
  expect(decodeGif(encodeGif(moving(ticks), 1)).frames.map(({ centiseconds }) => centiseconds)).toEqual(delays);
});

it("an APNG has each frame's pixels, whole and at the origin, and its still is the static icon", async () => {
  const apng = Buffer.from(encodeApng(await readRom(buildRom(animated())), 5));
  expectPicture(apng, pattern(), 5);
  expect(decodeApng(apng).frames.map(({ rgba }) => rgba)).toEqual([1, 2].map((seed) => expectedRgba(pattern(seed), 5)));
  const [control] = readChunks(apng).filter(({ type }) => type === "fcTL");
  expect(control.data.toString("hex")).toBe(
    "00000000" + "00000005".repeat(2) + "00000000".repeat(2) + "000a003c" + "0000",
  );
});

it("an APNG holds 143 colours, and no more", () => {
  const withColours = (count) => {
    const palette = Array.from({ length: count + 1 }, (_, red) => ({ red, green: 1, blue: 2 }));
    const still = { indices: new Uint8Array(1024).fill(count), palette };
    return encodeApng({ icon: still, animation: { frames: [{ icon: still, ticks: 1 }], loops: true } }, 1);
  };
  expect([...decodeApng(withColours(143)).frames[0].rgba]).toEqual([143, 1, 2, 255]);
  expect(() => withColours(144)).toThrow(expect.objectContaining({ code: "invalid-argument" }));
});

it("a GIF has each frame's pixels, and clears it before the next", async () => {
  const { frames } = decodeGif(encodeGif(await readRom(buildRom(animated())), 5));
  expect(frames).toMatchObject([1, 2].map((seed) => ({ rgba: expectedRgba(pattern(seed), 5), disposal: 2 })));
});

it.each([
  [
    [1, 1, 1, 1, 1, 1, 1, 6],
    [0, 1, 2, 3, 5, 6, 7],
  ],
  [
    [1, 1, 1, 1, 1, 1],
    [0, 1, 2, 3, 5],
  ],
  [
    [1, 1, 1, 1, 1],
    [0, 1, 2, 4],
  ],
  [
    [1, 1, 1],
    [0, 2],
  ],
])("a GIF of frames of %j ticks keeps frames %j", (ticks, kept) => {
  const inRed = (red) => ({ indices: plainIcon.indices, palette: Array(16).fill({ red, green: 0, blue: 0 }) });
  const frames = ticks.map((each, index) => ({ icon: inRed(index), ticks: each }));
  const gif = decodeGif(encodeGif({ icon, animation: { frames, loops: true } }, 1));
  expect(gif.frames.map(({ rgba }) => rgba[0])).toEqual(kept);
});

it("with no animation, both formats hold the still", () => {
  const onBlue = withBackground(icon, "#0000ff");
  const rgba = expectedRgba({ ...pattern(), background: "0000ff" });
  expect(decodeGif(encodeGif({ icon: onBlue, animation: null }, 32))).toMatchObject({
    frames: [{ rgba, centiseconds: 0 }],
    loops: false,
  });
  expect(encodeApng({ icon, animation: null }, 32)).toEqual(encodePng(icon, 32));
});

it.each([encodeApng, encodeGif])("%o refuses too many frames for the size", (encode) => {
  expect(() => encode(moving(Array(17).fill(1)), 4096)).toThrow(expect.objectContaining({ code: "too-large" }));
});

it.each([0, 1.5, 4097])("refuses the size %d", (size) => {
  expect(() => encodePng(icon, size)).toThrow(expect.objectContaining({ code: "invalid-argument" }));
});

it("writes a zlib stream that zlib accepts, checksum and all, for runs of every length", () => {
  const lengths = Array.from({ length: 600 }, (_, length) => length);
  const deflater = new RunDeflater(lengths.length, 600 * 300);
  for (const length of lengths) deflater.add(length % 144, length);
  const runs = Buffer.concat(lengths.map((length) => Buffer.alloc(length, length % 144)));
  expect(inflateSync(deflater.finish()).equals(runs)).toBe(true);
});

it("an indexed PNG keeps single pixels, and has just the icon's colours and an empty end mark", async () => {
  const random = randomFrom(1);
  const speckled = { indices: Array.from({ length: 1024 }, () => random(3)), palette: pattern().palette };
  const png = Buffer.from(encodeIndexedPng((await readRom(buildRom(speckled))).icon, 32, [], []));
  expectPicture(png, speckled);
  expect(readChunks(png).find(({ type }) => type === "PLTE").data).toHaveLength(3 * 16);
  expect(png.subarray(-12, -4).toString("latin1")).toBe("\0\0\0\0IEND");
});

it.each([1, 2, 3, 4, 5, 6, 7, 8])("ends a zlib stream of %i matches on a whole byte", (count) => {
  const deflater = new RunDeflater(count, 20 * count);
  for (let run = 0; run < count; run++) deflater.add(7, 20);
  expect(inflateSync(deflater.finish())).toEqual(Buffer.alloc(20 * count, 7));
});

it("keeps an indexed PNG small, whatever its size", () => {
  expect(encodeIndexedPng(plainIcon, 256, [], []).length).toBeLessThan(1400);
});
