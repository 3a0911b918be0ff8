import { describe, expect, it } from "vitest";
import { pickTitle, readRom } from "../../src/index.ts";
import { buildBanner, buildRom } from "../../fixtures/rom-builder.ts";

describe("titles", () => {
  it.each([
    [0x850, "ja en fr de it es"],
    [0x950, "ja en fr de it es zh"],
    [0x250, "ja en fr de it es zh ko"],
    [0x004, "ja en fr de it es zh ko"],
  ])("with a byte changed at %i are %s", async (offset, languages) => {
    const banner = buildBanner({ version: 3 }).fill("x", offset, offset + 1);
    expect(Object.keys((await readRom(buildRom({ banner }))).titles).join(" ")).toBe(languages);
  });

  it("leave out Chinese noise in version 2, whatever follows the banner", async () => {
    const followed = buildBanner({ version: 3 }).fill(2, 0, 1).fill("x", 4, 5);
    expect((await readRom(buildRom({ banner: followed }))).titles.zh).toBeUndefined();
  });

  it("keep what is there of one that is cut inside a letter, whatever CRC is missing", async () => {
    const rom = buildRom({ version: 2 }).subarray(0, 0x8845);
    expect((await readRom(rom)).titles.zh.text).toBe("Te");
  });

  it("keep a byte order mark as text", async () => {
    expect((await readRom(buildRom({ titles: ["\ufeffName"] }))).titles.ja.text).toBe("\ufeffName");
  });

  it.each([
    ["Name\nOne\nTwo\nMaker", ["Name", "One Two", "Maker"]],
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
