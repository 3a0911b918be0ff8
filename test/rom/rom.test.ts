import { describe, expect, it } from "vitest";
import { NdsThumbError, readRom, toPng } from "../../src/index.ts";
import { READABLE_ARCHIVES, REFUSED_ARCHIVES } from "../support/archive-cases.ts";
import { READABLE, REFUSED } from "../support/cases.ts";
import { expectPicture } from "../support/pictures.ts";
import { animated, buildRom, buildSave } from "../../fixtures/rom-builder.ts";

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
    expect(error.code).toEqual(code);
    expect(error.message).toContain(cause);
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

it("reads a banner.sav's animation, and finds no title in its junk", async () => {
  const save = await readRom(buildSave());
  expect(save.animation).toEqual((await readRom(buildRom(animated()))).animation);
  expect(save.titles).toEqual({});
  expect(save).toMatchObject({ header: null, crcs: { v1: null, v2: null, v3: null, animation: "ok" } });
});
