import { describe, expect, it } from "vitest";
import { NdsThumbError, pickTitle, readRom, toPng } from "../src/index.ts";
import { crc16 } from "../src/rom/crc.ts";
import { READABLE_ARCHIVES, REFUSED_ARCHIVES } from "./support/archive-cases.ts";
import { READABLE, REFUSED } from "./support/cases.ts";
import { expectPicture } from "./support/pictures.ts";
import { animated, buildBanner, buildRom, buildSave, token } from "./support/rom-builder.ts";

it("computes CRC-16/MODBUS", () => {
  expect(crc16(Buffer.from("123456789"))).toBe(0x4b37);
});

describe("damage", () => {
  it.each(READABLE)("reads $name", async ({ bytes, picture, warning }) => {
    const rom = await readRom(bytes);
    expectPicture(toPng(rom.icon), picture);
    expect(rom.warnings.map(({ code }) => code)).toEqual(warning ? [warning] : []);
    if (warning === "bad-animation") expect(rom.animation).toBeNull();
  });

  it.each(READABLE_ARCHIVES)("reads $name", async ({ bytes, entry = null }) => {
    const rom = await readRom(bytes);
    expectPicture(toPng(rom.icon));
    expect(rom.archiveEntry).toBe(entry);
  });

  it.each([...REFUSED, ...REFUSED_ARCHIVES])("gives $code for $name", async ({ bytes, code, cause = "" }) => {
    const error = await readRom(bytes).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(NdsThumbError);
    expect([error.code, error.message]).toEqual([code, expect.stringContaining(cause)]);
  });
});

it("widens five bits to eight, and ignores the sixteenth", async () => {
  const { icon } = await readRom(buildRom({ palette: [0, 0xffff, 0x0010, 0x0020, 0x7c00] }));
  expect(icon.palette.slice(1, 5).map(Object.values)).toEqual([
    [255, 255, 255],
    [132, 0, 0],
    [0, 8, 0],
    [0, 0, 255],
  ]);
});

describe("the header", () => {
  it("gives the codes, the region and the DSi title ID", async () => {
    const rom = buildRom({ gameCode: "KABP", unitCode: 3 });
    rom.write("5042414b04000300", 0x230, "hex");
    expect((await readRom(rom)).header).toEqual({
      title: "TEST GAME",
      gameCode: "KABP",
      makerCode: "01",
      region: "Europe",
      platform: "dsi",
      romVersion: 0,
      titleId: "000300044B414250",
    });
  });

  it("takes an ARM branch for no title, and #### for no region", async () => {
    const { header } = await readRom(buildRom({ headerTitle: "\x2e\x00\x00\xea", gameCode: "####" }));
    expect(header).toMatchObject({ title: null, gameCode: "####", region: null, platform: "ds", titleId: null });
  });

  it.each([
    ["HBLA", 2, 0xffffffff, "Region free"],
    ["####", 3, 0xffffffff, "Region free"],
    ["KABD", 3, 0b1100, "Germany"],
    ["KABV", 3, 0b1100, "Europe and Australia"],
    ["KABE", 3, 0b0100, "Europe"],
    ["KABA", 2, 0b0011, "Japan and USA"],
    ["KABE", 0, 0xffffffff, "USA"],
    ["PASS", 0, 0, null],
    ["NTRJ", 0, 0, null],
  ])("gives %s of unit code %i and flags %i the region %s", async (gameCode, unitCode, regions, region) => {
    expect((await readRom(buildRom({ gameCode, unitCode, regions }))).header.region).toBe(region);
  });

  it("is absent from a standalone banner", async () => {
    expect(await readRom(buildBanner())).toMatchObject({ header: null, crcs: { header: null, v1: "ok", v2: null } });
  });
});

it("reads a banner.sav's animation, and finds no title in its junk", async () => {
  const save = await readRom(buildSave());
  expect(save.animation).toEqual((await readRom(buildRom(animated()))).animation);
  expect(save.titles).toEqual({});
  expect(save).toMatchObject({ header: null, crcs: { v1: null, v2: null, v3: null, animation: "ok" } });
});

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

describe("tokens", () => {
  const animationOf = async (tokens) => (await readRom(buildRom(animated(tokens)))).animation;
  const two = [token(1), token(255, { bitmap: 7 })];

  it.each([
    ["a zero duration loops", [...two, 0, token(9)], 2, true],
    ["0x0100 holds the last frame", [...two, 0x0100], 2, false],
    ["64 need no end mark", Array(32).fill(two).flat(), 64, true],
  ])("%s", async (_, tokens, count, loops) => {
    const animation = await animationOf(tokens);
    expect([animation.frames.length, animation.loops]).toEqual([count, loops]);
  });

  it.each([[[]], [[token(5)]], [[token(5), token(9)]]])("%j are no animation", async (tokens) => {
    expect(await animationOf(tokens)).toBeNull();
  });
});
