import { PNG } from "pngjs";
import { expect, it } from "vitest";
import { buildRom, expectedRgba, pattern } from "../../fixtures/rom-builder.ts";
import { chunk, PNG_SIGNATURE } from "../../src/image/chunks.ts";
import { encodeIndexedPng } from "../../src/image/indexed-png.ts";
import { decodeSquare, isPictureOfIcon } from "../../src/image/is-icon.ts";
import { readChunks } from "../../src/image/read-chunks.ts";
import { readRom } from "../../src/index.ts";

const rom = await readRom(buildRom());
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

function fromChunks(chunks) {
  const parts = chunks.map(({ type, data }) => chunk(type, data));
  return Buffer.concat([PNG_SIGNATURE, ...parts, chunk("IEND", Buffer.alloc(0))]);
}

/** The picture with other data in its chunks of one type. */
function withChunks(bytes, changedType, change) {
  const chunks = readChunks(Buffer.from(bytes));
  return fromChunks(chunks.map(({ type, data }) => ({ type, data: type === changedType ? change(data) : data })));
}

it("finds no chunk in what lacks a PNG's signature, or the whole of its end mark", () => {
  expect(readChunks(png(Buffer.alloc(4), 1).fill(0, 7, 8))).toEqual([]);
  expect(readChunks(png(Buffer.alloc(4), 1).subarray(0, -1))).toEqual([]);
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
