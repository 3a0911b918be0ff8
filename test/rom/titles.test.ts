import { describe, expect, it } from "vitest";
import { pickTitle, readRom } from "../../src/index.ts";
import { buildBanner, buildRom } from "../../fixtures/rom-builder.ts";

describe("titles", () => {
  it.each([
    [0x850, "ja en fr de it es"],
    [0x950, "ja en fr de it es zh"],
    [0x250, "ja en fr de it es zh ko"],
  ])("with a byte changed at %i are %s", async (offset, languages) => {
    const banner = buildBanner({ version: 3 }).fill("x", offset, offset + 1);
    expect(Object.keys((await readRom(buildRom({ banner }))).titles).join(" ")).toBe(languages);
  });

  it.each([
    ["Name\nSub\nMaker", ["Name", "Sub", "Maker"]],
    ["Name\nMaker", ["Name", null, "Maker"]],
    ["\nName\r\n\nMaker\n", ["Name", null, "Maker"]],
    ["Name\0\nLeftover", ["Name", null, null]],
    ["x".repeat(128), ["x".repeat(128), null, null]],
  ])("splits %j", async (text, lines) => {
    const { name, subtitle, publisher } = (await readRom(buildRom({ titles: [text, "Next"] }))).titles.ja;
    expect([name, subtitle, publisher]).toEqual(lines);
  });

  it.each([
    [1, "ja en fr de it es"],
    [2, "ja en fr de it es zh"],
    [3, "ja en fr de it es zh ko"],
  ])("of version %i are %s, whatever follows the banner", async (version, languages) => {
    const rom = Buffer.concat([buildRom({ version }), Buffer.alloc(0x400, "x")]);
    expect(Object.keys((await readRom(rom)).titles).join(" ")).toBe(languages);
  });

  it.each([
    [["J", "E", "F"], "F"],
    [["J", "E", " "], "E"],
    [["J", "", "", "G"], "J"],
    [["", "", "", "G"], "G"],
    [[], undefined],
  ])("in French from %j give %s", async (titles, name) => {
    expect(pickTitle((await readRom(buildRom({ titles }))).titles, "fr")?.name).toBe(name);
  });
});
