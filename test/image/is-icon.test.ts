import { deflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { expect, it } from "vitest";
import { animated, buildRom, expectedRgba, pattern } from "../../fixtures/rom-builder.ts";
import { encodeApng } from "../../src/image/apng.ts";
import { withBackground } from "../../src/image/background.ts";
import { chunk, PNG_SIGNATURE } from "../../src/image/chunks.ts";
import { encodeIndexedPng } from "../../src/image/indexed-png.ts";
import { decodeSquare, isPictureOfIcon } from "../../src/image/is-icon.ts";
import { readChunks } from "../../src/image/read-chunks.ts";
import { readRom } from "../../src/index.ts";

const rom = await readRom(buildRom(animated()));
const png = (data, width, height = width) => PNG.sync.write({ width, height, data });

/** 32 by 32 pixels that take these RRGGBBAA colours in turn. */
const inColours = (...colours) => png(Buffer.alloc(4096, colours.join(""), "hex"), 32);
const reds = (count) =>
  Array.from({ length: count }, (_, level) => Buffer.of(level * 8 + (level >> 2), 0, 0, 255).toString("hex"));

it.each([
  ["transparent and DS colours", ["00000000", "ffffffff", "848c94ff"], true],
  ["16 colours", reds(16), true],
  ["17 colours", reds(17), false],
  ["one other colour, as a background", ["ffffffff", "102030ff"], true],
  ["that colour alone", ["102030ff"], false],
  ["two other colours", ["ffffffff", "102030ff", "112030ff"], false],
  ["a background beside transparency", ["00000000", "102030ff"], false],
  ...["01000000", "010000ff", "000100ff", "000001ff", "800000ff", "ffffff80"].map((colour) => [
    colour,
    ["00000000", colour],
    false,
  ]),
])("%s: %j is an icon's: %s", (_, colours, isIcon) => {
  expect(isPictureOfIcon(inColours(...colours))).toBe(isIcon);
});

it.each([
  [0, 0],
  [1, 0],
  [0, 1],
  [63, 62],
  [62, 63],
])("a picture whose pixel %i, %i differs from its block is no icon", (x, y) => {
  const data = Buffer.alloc(4 * 64 * 64, 255);
  data.write("000000ff", 4 * (64 * y + x), "hex");
  expect(isPictureOfIcon(png(data, 64))).toBe(false);
});

it("a picture whose column differs from its block is no icon", () => {
  expect(isPictureOfIcon(png(Buffer.alloc(4 * 64 * 64, "000000ffffffffff", "hex"), 64))).toBe(false);
});

it("an animation is an icon only if every frame is", () => {
  const withFrame = (icon) =>
    Buffer.from(encodeApng({ ...rom, animation: { frames: [...rom.animation.frames, { icon, ticks: 1 }] } }, 8));
  expect(isPictureOfIcon(withFrame(rom.icon))).toBe(true);
  expect(isPictureOfIcon(withFrame(withBackground(rom.icon, "#102030")))).toBe(false);
});

function fromChunks(chunks) {
  const parts = chunks.map(({ type, data }) => chunk(type, data));
  return Buffer.concat([PNG_SIGNATURE, ...parts, chunk("IEND", Buffer.alloc(0))]);
}

/** The picture with other data in its chunks of one type. */
function withChunks(bytes, changedType, change) {
  const chunks = readChunks(Buffer.from(bytes));
  return fromChunks(chunks.map(({ type, data }) => ({ type, data: type === changedType ? change(data) : data })));
}

it("an animation whose frames are only partly transparent is no icon", () => {
  const opaqueStill = { ...rom.icon, indices: new Uint8Array(1024).fill(1) };
  const apng = encodeApng({ ...rom, icon: opaqueStill }, 32);
  expect(isPictureOfIcon(Buffer.from(apng))).toBe(true);
  expect(isPictureOfIcon(withChunks(apng, "tRNS", () => Buffer.of(0x80)))).toBe(false);
});

it("an animation of more pixels than we ever write is no icon", () => {
  const chunks = readChunks(Buffer.from(encodeApng(rom, 512)));
  const frame = chunks.find(({ type }) => type === "fdAT");
  const withoutFrames = chunks.filter(({ type }) => type !== "fdAT");
  const withFrames = (count) => fromChunks([...withoutFrames, ...Array(count).fill(frame)]);
  expect(isPictureOfIcon(withFrames(1))).toBe(true);
  expect(isPictureOfIcon(withFrames(1025))).toBe(false);
});

it("finds no chunk in what lacks a PNG's signature, or the whole of its end mark", () => {
  expect(readChunks(png(Buffer.alloc(4), 1).fill(0, 7, 8))).toEqual([]);
  expect(readChunks(png(Buffer.alloc(4), 1).subarray(0, -1))).toEqual([]);
});

it("an animation with a damaged frame is no icon", () => {
  const UNKNOWN_FILTERS = Buffer.alloc(8 * 9, 9);
  expect(
    isPictureOfIcon(
      withChunks(encodeApng(rom, 8), "fdAT", (data) =>
        Buffer.concat([data.subarray(0, 4), deflateSync(UNKNOWN_FILTERS)]),
      ),
    ),
  ).toBe(false);
});

it.each([
  ["not square", png(expectedRgba(pattern()), 32, 16)],
  ["larger than any icon", Buffer.from(encodeIndexedPng(rom.icon, 4097, [], []))],
  ["interlaced", withChunks(png(Buffer.alloc(4), 1), "IHDR", (data) => data.with(12, 1))],
  ["cut in its header", withChunks(png(Buffer.alloc(4), 1), "IHDR", (data) => data.subarray(0, 6))],
  ["cut in its end mark", png(Buffer.alloc(4), 1).subarray(0, -1)],
  ["no PNG", png(Buffer.alloc(4), 1).fill(0, 7, 8)],
])("does not decode what is %s", (_, bytes) => {
  expect(decodeSquare(bytes)).toBeNull();
  expect(isPictureOfIcon(bytes)).toBe(false);
});
