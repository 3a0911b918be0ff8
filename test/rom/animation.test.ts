import { describe, expect, it } from "vitest";
import { readRom } from "../../src/index.ts";
import { animated, buildRom, token } from "../../fixtures/rom-builder.ts";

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

  it.each([[[]], [[token(5)]], [[token(5), token(9)]]])("%j are no animation", async (tokens) => {
    expect(await animationOf(tokens)).toBeNull();
  });
});
