import { describe, expect, it, vi } from "vitest";
import { buildRom, expectedRgba, pattern, sealHeader } from "../../../fixtures/rom-builder.ts";
import { bytesSource } from "../../../src/bytes/source.ts";
import { readRom, toRgba } from "../../../src/index.ts";
import { findInFile, noTools } from "../../../src/input/find-rom.ts";
import { call } from "../../support/call.ts";
import { randomFrom } from "../../support/random.ts";
import { expectSuccess } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";
import { buildZip, buildZipFront } from "../../support/zip-builder.ts";

const END_IS_MISSING = { code: "damaged-archive", message: expect.stringContaining("its end is missing") };
const rom = buildRom({ bannerOffset: 0x200 });
const random = randomFrom(1);
const noise = (length) => Buffer.from(Array.from({ length }, () => random(256)));

describe.each([
  ["stored", { compress: false }],
  ["deflated", {}],
  ["zip64", { zip64: true }],
  ["streamed", { streamed: true }],
])("a %s zip", (_, options) => {
  const whole = buildZipFront({ "readme.txt": "Read me.\n", "game.nds": Buffer.concat([rom, noise(0x3000)]) }, options);

  it.each([
    ["grows", (length) => whole.subarray(0, length)],
    ["replaces zeros", (length) => Buffer.concat([whole.subarray(0, length)], whole.length)],
  ])("that %s gives the usual error, and then the right icon", async (_, arrived) => {
    const outcomes = new Set();
    for (let length = 4; length < whole.length; length += length < 0x600 ? 5 : 200) {
      const result = await readRom(arrived(length)).catch((error) => error);
      if (result instanceof Error) expect(result, `at ${length}`).toMatchObject(END_IS_MISSING);
      else expect(expectedRgba().equals(toRgba(result.icon)), `the picture at ${length}`).toBe(true);
      outcomes.add(result.code ?? result.warnings[0].code);
    }
    expect([...outcomes]).toEqual(["damaged-archive", "unfinished-archive"]);
  });

  it.each(["readme.txt", "boot.nds"])(
    "keeps the icon of a ROM in a folder, while the header of %s arrives",
    async (name) => {
      const first = buildZipFront({ "roms/game.nds": rom }, options);
      const next = buildZipFront({ [name]: noise(0x1000) }, options);
      for (let length = 0; length < 80; length++) {
        const cut = Buffer.concat([first, next.subarray(0, length)]);
        const filled = Buffer.concat([cut], first.length + next.length);
        await expect(readRom(cut), `cut at ${length}`).resolves.toMatchObject({ archiveEntry: "roms/game.nds" });
        await expect(readRom(filled), `zeros from ${length}`).resolves.toMatchObject({ archiveEntry: "roms/game.nds" });
      }
    },
  );
});

it("gives no icon while a piece from the middle of the banner is missing", async () => {
  const zip = buildZipFront({ "game.nds": Buffer.from(rom).fill(0, 0x300, 0x400) }, { compress: false });
  await expect(readRom(zip)).rejects.toMatchObject(END_IS_MISSING);
});

it.each([
  [0xf000, { streamed: true }, "game.nds"],
  [0x10000, { streamed: true }, "damaged-archive"],
  [0x10000, {}, "game.nds"],
  [0x10000, { zip64: true }, "game.nds"],
])("behind an entry of %i bytes, with %j, it finds %s", async (size, options, outcome) => {
  const zip = buildZipFront({ "manual.pdf": noise(size), "game.nds": rom }, options);
  const result = await readRom(zip).catch((error) => error);
  expect(result.archiveEntry ?? result.code).toBe(outcome);
});

describe.each([
  { signed: true, zip64: false },
  { signed: true, zip64: true },
  { signed: false, zip64: false },
  { signed: false, zip64: true },
])("with data descriptors of the form %j", (form) => {
  const options = { ...form, compress: false, streamed: true };
  const other = buildRom({ ...pattern(5), bannerOffset: 0x200 });

  it.each([true, false])("finds the ROM behind a folder and a text, compressed: %s", async (compress) => {
    const files = { "docs/": "", "docs/readme.txt": "Read me.\n".repeat(50), "game.nds": rom };
    const found = await readRom(buildZipFront(files, { ...options, compress }));
    expect(found.archiveEntry).toBe("game.nds");
  });

  it("does not list the entries of an inner zip", async () => {
    // These sizes put the outer zip's data descriptor, and then its next header, across two reads.
    for (let size = 0x2000 - 28; size <= 0x2000; size++) {
      const inner = Buffer.concat([buildZipFront({ "a.txt": "text", "other.nds": other }, options)], size);
      const found = await readRom(buildZipFront({ "bonus.zip": inner, "roms/game.nds": rom }, options));
      expect(found).toMatchObject({ archiveEntry: "roms/game.nds", warnings: [{ code: "unfinished-archive" }] });
    }
  });
});

it("spends no read on bytes that only look like a header", () => {
  function readsBehind(text) {
    const files = { a: text.repeat(8000), "game.nds": rom };
    const source = bytesSource(buildZipFront(files, { compress: false, streamed: true }));
    const read = vi.fn(source.read);
    expect(findInFile({ ...source, read }, noTools).entry).toBe("game.nds");
    return read.mock.calls.length;
  }
  expect(readsBehind("PK\x03\x04")).toBe(readsBehind("text"));
});

it.each(["info a.zip", "export a.zip -o icons", "cache a.zip"])("`%s` says that it is unfinished", async (line) => {
  const folder = scratch({ "a.zip": buildZipFront({ "game.nds": rom }) });
  const { stdout, stderr } = expectSuccess(await call(folder, line.split(" ")));
  expect(stdout + stderr).toMatch(/warning:? +the archive is unfinished.* part of a split archive/i);
});

describe("with no ROM, at most 16 MB are read from a gigabyte of", () => {
  /** The entry over and over, without the memory for that. */
  function bytesReadFromCopies(entry) {
    const size = 1e9;
    const copies = Buffer.alloc(entry.length + 0x20000, entry);
    let total = 0;
    const read = (offset, length) => {
      const bytes = copies.subarray(offset % entry.length).subarray(0, Math.min(length, Math.max(size - offset, 0)));
      total += bytes.length;
      return bytes;
    };
    expect(() => findInFile({ read, size: () => size }, noTools)).toThrow("its end is missing");
    return total;
  }

  /** Where a ROM has its banner offset, it has a number that leads to its end. */
  const program = noise(1e6);
  program.writeUInt32LE(program.length - 1, 0x68);
  const withAddress = Buffer.from(program);
  withAddress.writeUInt32LE(0x02000000, 0x28);
  const likeBanner = Buffer.concat([Buffer.alloc(0x20), noise(30_000)]).fill(1, 0, 1);

  it.each([
    ["programs", { a: program }, {}],
    ["programs that are named like ROMs", { "a.app": program }, {}],
    ["programs with a ROM's address by chance", { a: withAddress }, {}],
    ["programs with a ROM's CRC by chance", { a: sealHeader(Buffer.from(program)) }, {}],
    ["programs with both by chance", { a: sealHeader(Buffer.from(withAddress)) }, {}],
    ["files that start like banners", { "a.app": likeBanner }, { streamed: true }],
    ["small files whose sizes follow them", { a: noise(25_000) }, { streamed: true }],
    ["false end records", { a: "PK\x05\x06".repeat(8000) }, { compress: false, streamed: true }],
    ["tiny files", { a: noise(300) }, {}],
    ["long names", { ["a".repeat(60_000)]: "" }, {}],
  ])("%s", (_, files, options) => {
    expect(bytesReadFromCopies(buildZipFront(files, options))).toBeLessThan(16e6);
  });
});

it("unpacks a ROM as far as its banner, past every limit on other entries", async () => {
  // The limits count packed bytes, and this noise does not pack.
  const game = buildRom({ bannerOffset: 20e6 }).fill(noise(0x10000), 0x200, 20e6);
  const zip = buildZipFront({ "game.nds": game });
  expect(zip.length).toBeGreaterThan(16e6);
  await expect(readRom(zip)).resolves.toMatchObject({ archiveEntry: "game.nds" });
});

it("does not call a zip unfinished whose end record lies across two reads", async () => {
  const zip = await buildZip({ "game.nds": rom });
  for (let padding = 0x1000 - 24; padding <= 0x1000; padding++) {
    const { warnings } = await readRom(Buffer.concat([zip], zip.length + padding));
    expect(warnings, `with ${padding} bytes after it`).toEqual([]);
  }
});
