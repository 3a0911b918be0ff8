import { describe, expect, it } from "vitest";
import { readRom } from "../../src/index.ts";
import { parseHeader } from "../../src/rom/header.ts";
import { buildBanner, buildHeader, buildRom, sealHeader } from "../../fixtures/rom-builder.ts";

describe("the header", () => {
  it("gives the codes, the region and the DSi title ID", async () => {
    const rom = buildRom({ gameCode: "KABP", unitCode: 3, logo: true });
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
    const { header } = await readRom(buildRom({ headerTitle: "\x2e\x00\x00\xea", gameCode: "####", logo: true }));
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
    expect((await readRom(buildRom({ gameCode, unitCode, regions, logo: true }))).header.region).toBe(region);
  });

  it("reads each field whole, and nothing beside it", async () => {
    const rom = buildRom({ bannerOffset: 0x400 }).fill(0x41, 0x1b4, 0x240).fill(0x42, 0x13, 0x24);
    rom.write("TWELVE BYTESCODEMK\x03", "latin1");
    rom[0x1e] = 7;
    rom[0x1af] = 0xff;
    rom.writeUInt32LE(0b100, 0x1b0);
    rom.write("010203040a0b0300", 0x230, "hex");
    expect((await readRom(sealHeader(rom))).header).toEqual({
      title: "TWELVE BYTES",
      gameCode: "CODE",
      makerCode: "MK",
      region: "Europe",
      platform: "dsi",
      romVersion: 7,
      titleId: "00030B0A04030201",
    });
  });

  it.each([...["ds", "unknown", "dsi-enhanced", "dsi", "unknown"].entries()])(
    "unit code %i is %s",
    async (unitCode, platform) => {
      expect((await readRom(buildRom({ unitCode }))).header.platform).toBe(platform);
    },
  );

  const [JAPAN, USA, EUROPE, AUSTRALIA, CHINA, KOREA] = [1, 2, 4, 8, 16, 32];
  const regionOf = async (letter, regions) =>
    (await readRom(buildRom({ gameCode: `ABC${letter}`, unitCode: 3, regions, logo: true, bannerOffset: 0x400 })))
      .header.region;

  it.each([
    ["A", "World", 0],
    ["O", "International", 0],
    ["J", "Japan", JAPAN],
    ["E", "USA", USA],
    ["L", "Canada", USA],
    ["G", "Greece", EUROPE],
    ["U", "Australia", AUSTRALIA],
    ["C", "China", CHINA],
    ["K", "Korea", KOREA],
    ["T", "USA and Australia", USA | AUSTRALIA],
    ["V", "Europe and Australia", EUROPE | AUSTRALIA],
    ["P", "Europe", EUROPE],
    ["WXYZ", "Europe or North America", EUROPE | USA],
    ...Object.entries({ D: "Germany", F: "France", H: "Netherlands", I: "Italy", M: "Sweden" }).map((row) => [
      ...row,
      EUROPE,
    ]),
    ...Object.entries({ N: "Norway", Q: "Denmark", R: "Russia", S: "Spain" }).map((row) => [...row, EUROPE]),
  ])("takes the letters %s for %s, where the flags include that", async (letters, region, flags) => {
    const other = flags === KOREA ? CHINA : KOREA;
    for (const letter of letters) {
      expect(await regionOf(letter, 0)).toBe(region);
      expect(await regionOf(letter, other)).toBe(other === KOREA ? "Korea" : "China");
      if (flags) expect(await regionOf(letter, flags | other)).toBe(region);
    }
  });

  it.each([
    ["B", 0b011111, "Japan and USA and Europe and Australia and China"],
    ["T", USA, "USA"],
    ["X", USA, "USA"],
    ["X", EUROPE, "Europe"],
    ["A", JAPAN, "Japan"],
    ["O", JAPAN, "Japan"],
  ])("lets the flags name the region of %s with %i", async (letter, flags, region) => {
    expect(await regionOf(letter, flags)).toBe(region);
  });

  it("has no region where its game code is no text", async () => {
    expect((await readRom(buildRom({ gameCode: "\0\0\0E", logo: true }))).header).toMatchObject({
      gameCode: null,
      region: null,
    });
  });

  it("takes no region from the letter where there is no logo, but still from the flags", () => {
    expect(parseHeader(buildHeader({ gameCode: "TGDS" })).region).toBeNull();
    expect(parseHeader(buildHeader({ gameCode: "TGDS", unitCode: 3, regions: EUROPE })).region).toBe("Europe");
  });

  it.each(["00", "ff", "5042414b04000400"])("has no title ID where that is filled with %s", (filler) => {
    const header = buildRom({ unitCode: 3 }).fill(filler, 0x230, 0x238, "hex");
    expect(parseHeader(header).titleId).toBeNull();
  });

  it("has no title ID where it ends before that", () => {
    expect(parseHeader(buildHeader({ unitCode: 3 })).titleId).toBeNull();
  });

  it("is absent from a standalone banner", async () => {
    expect(await readRom(buildBanner())).toMatchObject({ header: null, crcs: { header: null, v1: "ok", v2: null } });
  });
});
