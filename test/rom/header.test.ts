import { describe, expect, it } from "vitest";
import { readRom } from "../../src/index.ts";
import { buildBanner, buildRom } from "../../fixtures/rom-builder.ts";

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
