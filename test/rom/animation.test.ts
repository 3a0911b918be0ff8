import { describe, expect, it } from "vitest";
import { readRom, toRgba } from "../../src/index.ts";
import { animated, buildRom, expectedRgba, pattern, token } from "../../fixtures/rom-builder.ts";

describe("tokens", () => {
  const animationOf = async (tokens) => (await readRom(buildRom(animated(tokens)))).animation;
  const two = [token(1), token(255, { bitmap: 7 })];

  it.each([
    ["a zero duration loops", [...two, 0, token(9)], 2, true],
    ["0x0100 holds the last frame", [...two, 0x0100], 2, false],
    ["64 need no end mark", Array(32).fill(two).flat(), 64, true],
  ])("%s", async (_, tokens, count, loops) => {
    const animation = await animationOf(tokens);
    expect(animation.frames.length).toEqual(count);
    expect(animation.loops).toEqual(loops);
  });

  it("reads no 65th token", async () => {
    const followed = Buffer.concat([buildRom(animated(Array(32).fill(two).flat())), Buffer.alloc(2, 5)]);
    expect((await readRom(followed)).animation.frames).toHaveLength(64);
  });

  it.each([
    ...[1, 2, 4, 7].flatMap((number) => [{ bitmap: number }, { palette: number }]),
    { flipX: true },
    { flipY: true },
    { bitmap: 7, palette: 7, flipX: true, flipY: true },
  ])("%j picks its picture", async (fields) => {
    const { bitmap = 0, palette = 0, flipX, flipY } = fields;
    const mirror = (flipX ? 31 : 0) | (flipY ? 31 * 32 : 0);
    const indices = pattern(bitmap + 1).indices.map((_, at, all) => all[at ^ mirror]);
    const [, frame] = (await animationOf([token(1), token(255, fields)])).frames;
    expect(frame.ticks).toBe(255);
    expect(expectedRgba({ indices, palette: pattern(palette + 1).palette }).equals(toRgba(frame.icon))).toBe(true);
  });

  it.each([[[]], [[token(5)]], [[token(5), token(9)]]])("%j are no animation", async (tokens) => {
    expect(await animationOf(tokens)).toBeNull();
  });
});

describe("two frames", () => {
  const BLACK_THEN_PRIMARIES = [0, 0, 0x001f, 0x03e0, 0x7c00, 0x0001, 0x0020, 0x0400];
  const withPixel = (at, index) => Array(1024).fill(1).with(at, index);
  const moves = async (bitmaps, palette = BLACK_THEN_PRIMARIES) => {
    const options = { ...animated([token(1), token(1, { bitmap: 1 })]), bitmaps, palettes: [palette] };
    return (await readRom(buildRom(options))).animation !== null;
  };

  it.each([0, 1023])("move if they differ only in pixel %i", async (at) => {
    expect(await moves([withPixel(at, 1), withPixel(at, 2)])).toBe(true);
  });

  it.each([
    [0, 1],
    [1, 5],
    [1, 6],
    [1, 7],
    [2, 3],
    [3, 4],
    [2, 4],
  ])("move from colour %i to %i", async (one, other) => {
    expect(await moves([withPixel(9, one), withPixel(9, other)])).toBe(true);
  });

  it("do not move if two indices have one colour", async () => {
    expect(await moves([withPixel(9, 1), withPixel(9, 2)], [0, 0x1234, 0x1234])).toBe(false);
  });
});
