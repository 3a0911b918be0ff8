/** The signs by which a file counts as a ROM, a banner, a save or a CIA: each just there, and just not. */
import { describe, expect, it } from "vitest";
import {
  animated,
  behindLoader,
  buildBanner,
  buildBareRom,
  buildCia,
  buildRom,
  buildSave,
  sealHeader,
} from "../../fixtures/rom-builder.ts";
import { bytesSource } from "../../src/bytes/source.ts";
import { findRom } from "../../src/rom/locate.ts";
import { attempt } from "../../src/system/failure.ts";

const LOGO = "24ffae51699aa221";
const MIB = 2 ** 20;

/** The kind that is found, or the error's code, or null. */
function kindOf(bytes, origin = "loose") {
  const found = attempt(() => findRom(bytesSource(bytes), bytes.subarray(0, 0x440), origin));
  return found?.kind ?? found?.code ?? null;
}

/** `edits` has hex digits by their offset. */
function edited(bytes, edits) {
  const copy = Buffer.from(bytes);
  for (const [offset, digits] of Object.entries(edits)) copy.write(digits, Number(offset), "hex");
  return copy;
}

/** It shows no sign of a header, and its banner offset is 0. */
const noise = Buffer.alloc(0x1000, 0x99).fill(0, 0x68, 0x6c);
const CODES = { 0x0c: "207e4142", 0x12: "03" };
const ADDRESS = { 0x28: "00000002" };
const BOTH_ADDRESSES = { ...ADDRESS, 0x24: "00080002" };
const ZERO = "00000000";
const BARE = { 0x24: ZERO, 0x28: ZERO };

it.each([
  [{}, null],
  [{ 0xc0: LOGO }, "rom"],
  [{ 0xc0: LOGO.slice(0, -2) }, null],
  [BOTH_ADDRESSES, "rom"],
  [{ ...BOTH_ADDRESSES, 0x28: "fcff3f02" }, "rom"],
  [{ ...BOTH_ADDRESSES, 0x28: "fcffff01" }, null],
  [{ ...BOTH_ADDRESSES, 0x28: "00004002" }, null],
  [{ ...BOTH_ADDRESSES, 0x28: "02000002" }, null],
  [{ ...ADDRESS, ...CODES }, null],
  [{ 0x68: "00080000", 0x800: buildBanner().toString("hex", 0, 0x20) }, "rom"],
])("a valid header CRC with %j is %s", (edits, kind) => {
  expect(kindOf(sealHeader(edited(noise, edits)))).toBe(kind);
});

it.each([
  [{ 0xc0: LOGO }, "stale-rom"],
  [ADDRESS, null],
  [CODES, null],
  [{ ...CODES, 0x24: "00080002" }, null],
  [{ ...ADDRESS, ...CODES }, null],
  [BARE, null],
  [BOTH_ADDRESSES, "stale-rom"],
  [{ ...ADDRESS, 0x224: "00080002", 0x228: "00000002", 0x268: "00000000" }, "stale-rom"],
  [{ 0x24: "00080002", 0x28: "04000002" }, "stale-rom"],
  [{ 0xc0: LOGO, 0x68: "00080000" }, null],
  [{ 0xc0: LOGO, 0x2c0: LOGO, 0x268: "00080000" }, "stale-rom"],
])("a stale header with no banner and with %j is %s", (edits, kind) => {
  expect(kindOf(edited(noise, edits))).toBe(kind);
});

it("takes no header that ends before its CRC", () => {
  const header = edited(noise, { 0xc0: LOGO });
  expect(kindOf(header.subarray(0, 0x160))).toBe("stale-rom");
  expect(kindOf(header.subarray(0, 0x15f))).toBeNull();
});

it("reads all four bytes of the banner's offset, and counts it from the end of a loader", () => {
  const bytes = behindLoader(sealHeader(edited(noise, { 0xc0: LOGO, 0x68: "01020304" })));
  expect(findRom(bytesSource(bytes), bytes.subarray(0, 0x440), "loose").bannerOffset).toBe(0x04030401);
});

describe("a banner needs two signs of three", () => {
  const [NO_VERSION, NO_CRC] = [{ 0: "07" }, { 2: "0000" }];

  it.each([
    [NO_VERSION, "banner", "banner"],
    [{ 0x0a: "01" }, "banner", "banner"],
    [NO_CRC, "banner", null],
    [{ ...NO_CRC, 0x08: "ffff", 0x20: "ff" }, "banner", null],
    [{ ...NO_CRC, 0x0a: "01" }, null, null],
    [{ ...NO_CRC, 0x1f: "01" }, null, null],
    [{ ...NO_CRC, ...NO_VERSION }, null, null],
    [{ ...NO_VERSION, 0x0a: "01" }, null, null],
  ])("with %j it is %s, and where its CRC is needed %s", (edits, bySigns, byCrc) => {
    const banner = edited(buildBanner(), edits);
    expect(kindOf(banner)).toBe(bySigns);
    expect(kindOf(banner, "other-entry")).toBe(byCrc);

    const behindNoise = edited(Buffer.concat([noise, banner]), { 0x68: "00100000" });
    for (const doubtful of [{}, { ...ADDRESS, ...CODES }, { 0x24: ZERO }, { 0x28: ZERO }].map((header) =>
      edited(behindNoise, header),
    )) {
      expect(kindOf(doubtful)).toBe(byCrc && "stale-rom");
      expect(kindOf(doubtful, "named-entry")).toBeNull();
      expect(kindOf(doubtful, "other-entry")).toBeNull();
    }
    const bare = edited(behindNoise, BARE);
    expect(kindOf(bare)).toBe(bySigns && "stale-rom");
    expect(kindOf(bare, "named-entry")).toBe(bySigns && "stale-rom");
    expect(kindOf(bare, "other-entry")).toBeNull();
    for (const sure of [edited(behindNoise, BOTH_ADDRESSES), edited(behindNoise, { 0xc0: LOGO })]) {
      expect(kindOf(sure)).toBe(bySigns && "stale-rom");
      expect(kindOf(sure, "other-entry")).toBe(bySigns && "stale-rom");
    }
  });

  it("and all of its first 32 bytes", () => {
    expect(kindOf(buildBareRom().subarray(0, 0x220))).toBe("stale-rom");
    expect(kindOf(buildBareRom().subarray(0, 0x21f))).toBeNull();
  });
});

describe.each([
  ["a banner of version 1", buildBanner(), "banner"],
  ["a banner of version 2", buildBanner({ version: 2 }), "banner"],
  ["a banner of version 3", buildBanner({ version: 3 }), "banner"],
  ["a DSi banner", buildBanner(animated()), "banner"],
  ["a save", buildSave(), "save"],
])("%s", (_, intact, kind) => {
  const stale = edited(intact, { 0x20: "5555" });
  const resized = (bytes, change) => Buffer.concat([bytes], bytes.length + change);

  it("with a stale CRC counts only loose", () => {
    expect(kindOf(stale)).toBe(kind);
    expect(kindOf(stale, "named-entry")).toBeNull();
  });

  it("with a stale CRC and 0 for its first counts only at exactly its size", () => {
    const withZero = edited(stale, { 0x02: "0000" });
    expect(kindOf(withZero)).toBe(kind);
    for (const change of [-1, 1, 0x100, 0x8000]) expect(kindOf(resized(withZero, change)), `by ${change}`).toBeNull();
  });

  it("with its CRC may be padded", () => {
    expect(kindOf(resized(intact, 0x8000))).toBe(kind);
  });
});

it.each([
  [0x83f, null],
  [0x840, "banner"],
  [0x1240, "banner"],
  [0x2400, "banner"],
  [0x4000, "banner"],
  [0x4001, null],
])("an edited banner that is cut or padded to %i bytes is %s, and nothing in an archive", (size, kind) => {
  for (const version of [1, 2, 3, 0x103]) {
    const bytes = Buffer.concat([edited(buildBanner({ version }), { 0x240: "5555" })], size);
    expect(kindOf(bytes), `version ${version}`).toBe(kind);
    expect(kindOf(bytes, "named-entry"), `version ${version}`).toBeNull();
  }
});

it("follows a stale header for any distance", () => {
  const far = buildRom({ bannerOffset: 9 * MIB }).fill("X", 0, 1);
  expect(kindOf(far, "other-entry")).toBe("stale-rom");
});

describe("a save is told from a banner", () => {
  const [save, banner] = [buildSave(), buildBanner(animated())];

  it.each([
    ["an intact save", save, "save"],
    ["a damaged one", edited(save, { 0x119f: "55" }), "save"],
    ["one with no CRC", edited(save, { 0x08: "0000" }), null],
    ["one with a first CRC", edited(save, { 0x02: "01" }), "banner"],
    ["one with a third CRC", edited(save, { 0x07: "01" }), null],
    ["one of another version", edited(save, { 0x00: "0300" }), null],
    ["a banner that has only its animation's CRC", edited(banner, { 0x02: "000000000000" }), "banner"],
  ])("%s", (_, bytes, kind) => {
    expect(kindOf(bytes)).toBe(kind);
  });

  it("and needs its CRC in an archive", () => {
    expect(kindOf(save, "other-entry")).toBe("save");
    expect(kindOf(edited(save, { 0x119f: "55" }), "other-entry")).toBeNull();
  });
});

describe("a CIA", () => {
  const rom = buildRom({ bannerOffset: 0x400 });
  const cia = buildCia(rom);
  const [TMD, CONTENT] = [0x2dc0, 0x3900];
  const withSize = (offset, size) =>
    edited(cia, { [offset]: Buffer.from(Uint32Array.of(size).buffer).toString("hex") });

  it.each([
    ["another type after its header's size", edited(cia, { 0x04: "01", 0x07: "01", 0x14: "01" }), "rom"],
    ["another header size", withSize(0x00, 0x1002020), null],
    ["no record in its metadata", withSize(0x10, 0xb04), null],
    ["part of a record", withSize(0x10, 0xb35), null],
    ["certificates of 1 MiB", withSize(0x08, MIB), "truncated"],
    ["larger ones", withSize(0x08, MIB + 1), null],
    ["certificates of 16 MiB", withSize(0x08, 16 * MIB + 0xa00), null],
    ["a ticket of 16 MiB", withSize(0x0c, 16 * MIB + 0x350), null],
    ["metadata of 48 MiB", withSize(0x10, 48 * MIB + 0xb34), null],
    ["another platform in its title ID", edited(cia, { [TMD + 0x18c]: "0003" }), "not-a-rom"],
    ["another flag than encryption", edited(cia, { [TMD + 0xb0a]: "0102" }), "rom"],
    ["content that is no ROM", buildCia(noise), "encrypted-rom"],
    ["content with only an address", buildCia(edited(noise, ADDRESS)), "encrypted-rom"],
    ["content with only a valid CRC", buildCia(sealHeader(Buffer.from(noise))), "rom"],
    ["its end inside the header", cia.subarray(0, CONTENT + 0x15f), "truncated"],
    ["its end inside the first record", buildCia(rom, { encrypted: true }).subarray(0, TMD + 0xb33), "truncated"],
    ["its end after the first record", buildCia(rom, { encrypted: true }).subarray(0, TMD + 0xb34), "encrypted-rom"],
  ])("with %s is %s", (_, bytes, kind) => {
    expect(kindOf(bytes)).toBe(kind);
  });
});
