import { describe, expect, it } from "vitest";
import { besideIcon } from "../../../src/cli/info/icon-art.ts";
import { readRom } from "../../../src/index.ts";
import { buildRom } from "../../../fixtures/rom-builder.ts";

describe("the icon on a terminal", async () => {
  const indices = Array.from({ length: 1024 }, (_, at) => ({ 0: 1, 32: 2, 33: 2 })[at] ?? 0);
  const { icon } = await readRom(buildRom({ indices, palette: [0, 0x001f, 0x7c00] }));

  it("has two pixels a cell, with the text beside it", () => {
    expect(besideIcon(icon, ["text"], 80, { COLORTERM: "truecolor" })[0]).toBe(
      `\x1b[38;2;255;0;0m\x1b[48;2;0;0;255m▀\x1b[0m\x1b[38;2;0;0;255m▄\x1b[0m${" ".repeat(32)}text`,
    );
  });

  it("falls back on 256 colours, and puts the text below in a narrow window", () => {
    const lines = besideIcon(icon, ["long-enough"], 40, {});
    expect(lines[0]).toContain("\x1b[38;5;196m\x1b[48;5;21m▀");
    expect(lines[16]).toBe("long-enough");
  });
});

it("wraps long text beside the icon, and counts East Asian letters twice", async () => {
  const { icon } = await readRom(buildRom({ indices: Array.from({ length: 1024 }, (_, at) => +(at === 0)) }));
  const beside = (text) =>
    besideIcon(icon, text, 54, {})
      .slice(1)
      .map((line) => line.slice(34));
  expect(beside(["", "  Title      one two three", "ゲームゲームゲーム/ab"]).slice(0, 4)).toEqual([
    "  Title      one two",
    "             three",
    "ゲームゲームゲーム/",
    "ab",
  ]);
  expect(beside(Array(20).fill("a"))).toEqual(Array(19).fill("a"));
});
