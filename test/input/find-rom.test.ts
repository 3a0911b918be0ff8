/** Ordinary files that resemble a ROM are refused cheaply, while a patched ROM keeps its icon. */
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { behindLoader, buildBanner, buildBareRom, buildRom, expectedRgba } from "../../fixtures/rom-builder.ts";
import { readRom, toRgba } from "../../src/index.ts";
import { findInFile, noTools } from "../../src/input/find-rom.ts";
import { attempt } from "../../src/system/failure.ts";
import { randomFrom } from "../support/random.ts";
import { buildZip, buildZipFront } from "../support/zip-builder.ts";

const random = randomFrom(1);
const noise = Buffer.from(Array.from({ length: 0x10000 }, () => random(256)));

/** The error's code, and how many bytes were read. */
function refusalOf(bytes) {
  let bytesRead = 0;
  const read = (offset, length) => {
    const piece = bytes.subarray(offset, offset + length);
    bytesRead += piece.length;
    return piece;
  };
  const { code } = attempt(() => findInFile({ read, size: () => bytes.length }, noTools));
  return { code, bytesRead };
}

describe.each([
  ["a WAV of 200 seconds", "RIFF\0\0\0\0WAVEfmt ", 200 * 176_400],
  ["a WAV of 45 seconds", "RIFF\0\0\0\0WAVEfmt ", 45 * 176_400],
  ["a program whose section table is at 33 MiB", "\x7fELF\x02\x01\x01", 33 * 2 ** 20],
])("%s", (_, signature, numberAtArm9Address) => {
  /** Its start, with what passes for a stale banner near the end. It does not pack. */
  function lookalike(numberAtBannerOffset) {
    const bytes = Buffer.alloc(1e6, noise).fill(0, 0, 0x400);
    bytes.write(signature, "latin1");
    bytes.writeUInt32LE(numberAtArm9Address, 0x28);
    bytes.writeUInt32LE(numberAtBannerOffset, 0x68);
    buildBanner().fill(0, 2, 4).copy(bytes, 900_000);
    return bytes;
  }

  it.each([0, 900_000])("is no ROM, with %i where a ROM has its banner offset", (number) => {
    expect(refusalOf(lookalike(number)).code).toBe("not-a-rom");
  });

  it.each([
    ["a zip", (bytes) => buildZip({ a: bytes })],
    ["a gzip file", gzipSync],
  ])("is not unpacked from %s", async (_, pack) => {
    const { code, bytesRead } = refusalOf(await pack(lookalike(900_000)));
    expect(code).toBe("no-rom-in-archive");
    expect(bytesRead).toBeLessThan(200_000);
  });

  it("costs an unfinished zip no more than any other file", () => {
    const costWith = (number) => refusalOf(buildZipFront({ a: lookalike(number) })).bytesRead;
    expect(costWith(900_000)).toBeLessThan(costWith(0) + 200_000);
  });
});

it("does not unpack a map that is named like a ROM as far as its banner would be", async () => {
  const map = Buffer.alloc(9e6, noise).fill(0, 0, 0x400);
  map.write("SQLite format 3");
  map.writeUInt32BE(12, 0x28);
  map.writeUInt32LE(map.length - 1, 0x68);
  const { code, bytesRead } = refusalOf(await buildZip({ "PRODUCT.NDS": map }));
  expect(code).toBe("no-rom-in-archive");
  expect(bytesRead).toBeLessThan(200_000);
});

describe.each([
  ["with the logo", buildRom({ logo: true }).fill(0, 0x24, 0x2c)],
  ["with both addresses", buildRom()],
])("a ROM %s, whose header and banner CRCs are both stale, keeps its icon", (_, rom) => {
  const patched = Buffer.from(rom).fill("X", 0, 1).fill("X", 0x8240, 0x8241);

  it.each([
    ["loose", () => patched],
    ["behind a loader", () => behindLoader(patched)],
    ["gzipped", () => gzipSync(patched)],
    ["zipped as a.nds", () => buildZip({ "a.nds": patched })],
    ["zipped as a.wav", () => buildZip({ "a.wav": patched })],
    ["zipped with no ending, behind a loader", () => buildZip({ a: behindLoader(patched) })],
  ])("%s", async (_, build) => {
    const { icon, warnings } = await readRom(await build());
    expect(expectedRgba().equals(toRgba(icon))).toBe(true);
    expect(warnings).toMatchObject([{ code: "stale-header-crc" }, { code: "stale-banner-crc" }]);
  });
});

describe("a bare ROM", () => {
  const bare = buildBareRom();

  it.each([
    ["loose", () => bare],
    ["with a title and a game code", () => Buffer.from(bare).fill("MY GAME     ABCE01", 0, 18)],
    ["zipped as a.nds", () => buildZip({ "a.nds": bare })],
    ["zipped as A.DSI", () => buildZip({ "roms/A.DSI": bare })],
  ])("has an icon %s, and warnings on its CRCs", async (_, build) => {
    const { icon, warnings } = await readRom(await build());
    expect(expectedRgba().equals(toRgba(icon))).toBe(true);
    expect(warnings).toMatchObject([{ code: "stale-header-crc" }, { code: "stale-banner-crc" }]);
  });

  it.each(["a.bin", "a.app"])("is not unpacked on a guess under the name %s", async (name) => {
    expect(refusalOf(await buildZip({ [name]: bare })).code).toBe("no-rom-in-archive");
  });
});
