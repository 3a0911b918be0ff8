import { describe, expect, it } from "vitest";
import { NdsThumbError, readRom, toPng } from "../../src/index.ts";
import { READABLE_ARCHIVES, REFUSED_ARCHIVES } from "../support/archive-cases.ts";
import { READABLE, REFUSED } from "../support/cases.ts";
import { expectPicture } from "../support/pictures.ts";
import { animated, buildRom, buildSave } from "../../fixtures/rom-builder.ts";

describe("damage", () => {
  it.each(READABLE)("reads $name", async ({ bytes, picture, warning = [] }) => {
    const rom = await readRom(bytes);
    expectPicture(toPng(rom.icon), picture);
    expect(rom.warnings.map(({ code }) => code)).toEqual([warning].flat());
    if (warning === "bad-animation") expect(rom.animation).toBeNull();
  });

  it.each(READABLE_ARCHIVES)("reads $name", async ({ bytes, entry = null, unfinished = false }) => {
    const rom = await readRom(bytes);
    expectPicture(toPng(rom.icon));
    expect(rom.archiveEntry).toBe(entry);
    expect(rom.warnings.some(({ code }) => code === "unfinished-archive")).toBe(unfinished);
  });

  it.each([...REFUSED, ...REFUSED_ARCHIVES])("gives $code for $name", async ({ bytes, code, cause = "" }) => {
    const error = await readRom(bytes).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(NdsThumbError);
    expect(error.code).toEqual(code);
    expect(error.message).toContain(cause);
  });
});

it("widens five bits to eight, and ignores the sixteenth", async () => {
  const { icon } = await readRom(buildRom({ palette: [0, 0xffff, 0x0010, 0x0020, 0x7c00] }));
  expect(icon.palette).toHaveLength(16);
  expect(icon.palette.slice(1, 5).map(Object.values)).toEqual([
    [255, 255, 255],
    [132, 0, 0],
    [0, 8, 0],
    [0, 0, 255],
  ]);
});

it("reads a banner.sav's animation, and finds no title in its junk", async () => {
  const save = await readRom(buildSave());
  expect(save.animation).toEqual((await readRom(buildRom(animated()))).animation);
  expect(save.titles).toEqual({});
  expect(save).toMatchObject({ header: null, crcs: { v1: null, v2: null, v3: null, animation: "ok" } });
});

describe("each CRC covers its own bytes", () => {
  const BANNER = 0x400;
  const whole = buildRom({ ...animated(), bannerOffset: BANNER });

  it.each([
    [0xbf, "header"],
    [0xc0, "header logo"],
    [0x15b, "header logo"],
    [0x15d, "header logo"],
    [0x15f, "header"],
    [0x160, ""],
    [BANNER + 0x1f, ""],
    [BANNER + 0x20, "v1 v2 v3"],
    [BANNER + 0x83f, "v1 v2 v3"],
    [BANNER + 0x840, "v2 v3"],
    [BANNER + 0x940, "v3"],
    [BANNER + 0xa40, ""],
    [BANNER + 0x1240, "animation"],
    [BANNER + 0x23bf, "animation"],
  ])("a change at %i spoils %j", async (offset, spoilt) => {
    const { crcs } = await readRom(whole.with(offset, whole[offset] ^ 1));
    const namesWhere = (holds) => Object.keys(crcs).filter((name) => holds(crcs[name]));
    expect(namesWhere((status) => status === "stale").join(" ")).toBe(spoilt);
    expect(namesWhere((status) => status !== "ok").join(" ")).toBe(spoilt);
  });
});

it.each(
  [
    [buildRom({ version: 3 }).fill(1, 0x8a00, 0x8a01), "a Chinese or Korean title fails its CRC"],
    [buildRom({ version: 2 }).fill(1, 0x8900, 0x8901), "a Chinese or Korean title fails its CRC"],
    [buildRom({ version: 3 }).fill(1, 0x8300, 0x8301), "the banner's CRC is stale"],
    [buildRom(animated()).fill(1, 0xa3bf), "the DSi animation fails its CRC"],
    [buildRom(animated()).subarray(0, -1), "the DSi animation is missing"],
    [buildRom({ version: 0x1f }), "unknown banner version 0x1F"],
  ].map(([bytes, message]) => [message, bytes]),
)("warns that %s", async (message, bytes) => {
  expect((await readRom(bytes)).warnings).toMatchObject([{ message }]);
});

it.each([
  [0x8000, "before its banner at 0x8000"],
  [0x8001, "inside its banner at 0x8000"],
])("says of a ROM of %i bytes that it ends %s", async (length, where) => {
  expect((await readRom(buildRom().subarray(0, length)).catch((error) => error)).message).toContain(where);
});
