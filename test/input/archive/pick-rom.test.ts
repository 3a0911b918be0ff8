import { gzipSync } from "node:zlib";
import { describe, expect, it, vi } from "vitest";
import { buildHeader, buildRom } from "../../../fixtures/rom-builder.ts";
import { CandidateList } from "../../../src/input/archive/candidates.ts";
import { failsCrc } from "../../../src/input/archive/errors.ts";
import { pickRom } from "../../../src/input/archive/pick-rom.ts";
import { readRom } from "../../../src/index.ts";
import { bytesSource } from "../../../src/bytes/source.ts";
import { attempt } from "../../../src/system/failure.ts";
import { buildZip } from "../../support/zip-builder.ts";

const MIB = 2 ** 20;
const rom = buildRom({ bannerOffset: 0x200 });
const cutShort = { code: "no-rom-in-archive", message: expect.stringContaining("the search was cut short") };
const noise = Buffer.alloc(0x1000, 1);

/** The name of the entry that is picked, or the error. */
function pick(entries) {
  const list = new CandidateList();
  for (const [name, bytes, more] of entries) {
    list.add({
      name,
      size: bytes.length,
      bytesBefore: 0,
      encrypted: false,
      open: () => bytesSource(bytes),
      verify() {},
      ...more,
    });
  }
  return attempt(() => pickRom(list).entry);
}

it("limits what it unpacks only to reach entries with other names", () => {
  expect(
    pick([
      ["a", noise, { bytesBefore: 64 * MIB }],
      ["b", rom, { bytesBefore: 64 * MIB }],
    ]),
  ).toBe("b");
  expect(
    pick([
      ["a", noise, { bytesBefore: 64 * MIB }],
      ["b", rom, { bytesBefore: 64 * MIB + 1 }],
    ]),
  ).toMatchObject(cutShort);
});

it("unpacks no more than 8 GiB in all", () => {
  expect(pick([["a.nds", rom, { bytesBefore: 8192 * MIB - rom.length }]])).toBe("a.nds");
  expect(
    pick([
      ["a.nds", noise, { bytesBefore: 4096 * MIB }],
      ["b.nds", rom, { bytesBefore: 4096 * MIB }],
    ]).code,
  ).toBe("too-large");
});

it("tries the 32 largest of the other entries, and the first 256 that are named like ROMs", () => {
  const many = (count, ending) => Array.from({ length: count }, (_, at) => [`${at}${ending}`, noise]);
  expect(pick([["a", rom], ...many(31, "")])).toBe("a");
  expect(pick([["a", rom], ...many(32, "")])).toMatchObject(cutShort);
  expect(pick([...many(255, ".nds"), ["a.nds", rom]])).toBe("a.nds");
  expect(pick([...many(256, ".nds"), ["a.nds", rom]])).toMatchObject(cutShort);
  expect(pick([...many(256, ".nds"), ...many(32, "")]).message).toBe("the archive holds no Nintendo DS ROM");
  expect(pick([...many(600, "/b.nds"), ["./a.nds", rom], ["b.nds", rom], ...many(600, "/c.nds")])).toBe("./a.nds");
});

describe("the archive's checksum", () => {
  const copies = (count, ending, bytes, more) =>
    Array.from({ length: count }, (_, at) => [`${at}${ending}`, bytes, more]);
  const damaged = {
    size: 8 * MIB,
    verify() {
      throw failsCrc();
    },
  };
  const helper = ["tools/helper.nds", rom];

  it.each([
    ["maps", ".NDS", noise],
    ["another console's files", ".app", noise],
    ["ROMs with no icon", ".nds", buildHeader({ bannerOffset: 0 })],
    ["such ROMs under other names", ".bin", buildHeader({ bannerOffset: 0 })],
  ])("is asked for %s until 8 MiB are unpacked", (_, ending, bytes) => {
    const verify = vi.fn();
    pick(copies(20, ending, bytes, { size: MIB, verify }));
    expect(verify).toHaveBeenCalledTimes(8);
  });

  it("still finds a damaged game behind entries that are small, or too large to check", () => {
    const before = [
      ["empty.nds", Buffer.alloc(0)],
      ["small.app", noise],
      ["large.nds", noise, { size: 8 * MIB + 1 }],
    ];
    expect(pick([...before, ["game.nds", noise, damaged], helper]).code).toBe("damaged-archive");
  });

  it("is asked past that limit for a ROM whose icon looks damaged", () => {
    const maps = copies(20, ".NDS", noise, { size: MIB });
    const spoilt = Buffer.from(rom).fill("X", 0x300, 0x301);
    expect(pick([...maps, ["game.nds", spoilt, damaged], helper]).code).toBe("damaged-archive");
  });
});

it.each([
  [64 * MIB, "damaged-archive"],
  [64 * MIB + 1, "too-large"],
])("a zip whose index claims %i bytes is %s", async (size, code) => {
  const zip = await buildZip({ a: "" });
  zip.writeUInt32LE(size, zip.length - 10);
  await expect(readRom(zip)).rejects.toMatchObject({ code });
});

it("refuses a gzip file of over 100,000 members", async () => {
  const empty = gzipSync("");
  await expect(readRom(Buffer.alloc(100_001 * empty.length, empty))).rejects.toMatchObject({ code: "too-large" });
});

it("does not unpack the rest of a gzip file that starts as no ROM", async () => {
  const damagedLater = gzipSync(Buffer.alloc(MIB, "text"), { level: 0 }).subarray(0, MIB / 2);
  await expect(readRom(damagedLater)).rejects.toMatchObject({ code: "no-rom-in-archive" });
});

it("holds each member of a gzip file to its own CRC, where the ROM looks damaged", async () => {
  const patched = Buffer.from(rom).fill("X", 0x440, 0x441);
  const members = [patched.subarray(0, 0x100), patched.subarray(0x100)].map((part) => gzipSync(part));
  await expect(readRom(Buffer.concat(members))).resolves.toMatchObject({ warnings: [{ code: "stale-banner-crc" }] });
});
