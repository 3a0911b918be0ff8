/** Zip and gzip files as data. Each readable one holds the ROM of the default picture, and perhaps others. */
import { crc32, gzipSync } from "node:zlib";
import { buildBanner, buildBareRom, buildCia, buildHeader, buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { buildZip, buildZipFront, indexOfZip } from "./zip-builder.ts";

const rom = buildRom({ bannerOffset: 0x900 });
const other = buildRom({ ...pattern(5), bannerOffset: 0x200 });
const bare = Buffer.concat([buildHeader({ bannerOffset: 0 })], 0x1000);
const readme = "Read me.\n".repeat(200);
const stub = Buffer.from("#!/bin/sh\nexit\n".repeat(100));

const zip = await buildZip({ "game.nds": rom });
const stored = await buildZip({ "game.nds": rom }, { compress: false });
const zip64 = await buildZip({ "game.nds": rom }, { zip64: true });
const gzip = gzipSync(rom);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));
const end64 = zip64.indexOf("PK\x06\x06");

function edited(bytes: Buffer, edit: (bytes: Buffer) => unknown): Buffer {
  const copy = Buffer.from(bytes);
  edit(copy);
  return copy;
}

const encrypt = (bytes) => (bytes[indexOfZip(bytes) + 8] |= 1);

function countingItsStub(): Buffer {
  const shifted = edited(zip, (bytes) => {
    bytes.writeUInt32LE(stub.length, indexOfZip(bytes) + 42);
    bytes.writeUInt32LE(stub.length + indexOfZip(bytes), bytes.length - 6);
  });
  return joined(stub, shifted);
}

function gzipWithEveryField(): Buffer {
  const header = joined(gzip.subarray(0, 10), "\x02\0ab", "game.nds\0", `${"long ".repeat(300)}\0`).fill(0x1e, 3, 4);
  return joined(header, new Uint8Array(Uint16Array.of(crc32(header)).buffer), gzip.subarray(10));
}

const game = { entry: "game.nds" };
const unfinished = { ...game, unfinished: true };
const bonus = await buildZip({ "bonus.nds": other });
const cutAfterBonus = buildZipFront({ "game.nds": rom, "bonus.zip": bonus }, { compress: false });
const withReadme = { "docs/": "", "docs/readme.txt": readme, "game.nds": rom };

const cutGame = other.subarray(0, 0x400);
const wipedGame = Buffer.alloc(0x10000);
const helper = { "tools/a.nds": other };

/** None of these passes for a damaged game. */
const NO_SUSPECTS = [
  ["a ROM with no banner", "boot.nds", Buffer.concat([bare], 0x10000)],
  ["a ROM with a blank icon", "boot.nds", buildRom({ indices: Array(1024).fill(0), bannerOffset: 0x10000 })],
  ["an empty .nds", "a.nds", ""],
  ["a Makefile.nds of just under 64 KiB", "Makefile.nds", Buffer.alloc(0xffff, readme)],
  ["another console's large file", "a.app", wipedGame],
  ["an encrypted CIA", "a.cia", buildCia(wipedGame, { encrypted: true })],
];

const SUSPECTS = [
  ["a game that was cut before it was packed", "a.nds", cutGame],
  ["a game with zeros for its banner", "a.srl", buildRom({ banner: Buffer.alloc(0x840) })],
  ["a CIA that ends before its ROM", "a.cia", buildCia(rom).subarray(0, 0x3000)],
  ["a game of 64 KiB with no header left", "a.ds.gba", wipedGame],
  ["a game that is too large to verify", "A.DSI", Buffer.alloc(2 ** 23 + 1)],
  ["a zip that is named like a ROM", "a.nds", Buffer.concat([zip], 0x10000)],
];

/** A zip for each of `entries`, with `others` after that entry. */
function zipsWith(entries, others, relation, expected) {
  return Promise.all(
    entries.map(async ([what, name, content]) => ({
      name: `${what} ${relation}`,
      bytes: await buildZip({ [name]: content, ...others }),
      ...expected,
    })),
  );
}

export const READABLE_ARCHIVES = [
  { name: "a deflated zip", bytes: zip, ...game },
  { name: "a stored zip", bytes: stored, ...game },
  { name: "a zip64", bytes: zip64, ...game },
  { name: "a zip behind a span marker", bytes: joined("PK00", zip), ...game },
  { name: "a zip behind a stub", bytes: joined(stub, zip), ...game },
  { name: "a zip64 behind a stub", bytes: joined(stub, zip64), ...game },
  { name: "a zip that counts its stub", bytes: countingItsStub(), ...game },
  { name: "a padded zip", bytes: joined(zip, Buffer.alloc(0x12000)), ...game },
  { name: "a zip with a false end in its comment", bytes: joined(zip, "PK\x05\x06", Buffer.alloc(30)), ...game },
  {
    name: "a zip with clutter",
    bytes: await buildZip({ "a.txt": readme, "__MACOSX/._a.nds": other, "ca.srl": readme, "roms/gäme.nds": rom }),
    entry: "roms/gäme.nds",
  },
  {
    name: "a name that is not UTF-8, with a backslash",
    bytes: edited(zip, (bytes) => bytes.write("\x81\\\xe1", indexOfZip(bytes) + 46, "latin1")),
    entry: "ü/ße.nds",
  },
  {
    name: "a ROM before files that only share its extensions",
    bytes: await buildZip({ "game.nds": rom, "ca.srl": "01\n", "mail.app": readme, "fake.nds": readme }),
    ...game,
  },
  { name: "a ROM with no extension", bytes: await buildZip({ "a.txt": readme, game: rom }), entry: "game" },
  { name: "a zipped bare ROM", bytes: await buildZip({ "game.nds": buildBareRom() }), ...game },
  { name: "a zipped CIA", bytes: await buildZip({ "a.cia": buildCia(rom) }), entry: "a.cia" },
  { name: "a gzipped CIA", bytes: gzipSync(buildCia(rom)) },
  { name: "a zipped banner", bytes: await buildZip({ "banner.bin": buildBanner() }), entry: "banner.bin" },
  { name: "a ROM after one with no icon", bytes: await buildZip({ "boot.nds": bare, "game.nds": rom }), ...game },
  {
    name: "a ROM after an encrypted one",
    bytes: edited(await buildZip({ "a.nds": other, "game.nds": rom }), encrypt),
    ...game,
  },
  { name: "a ROM's name before any other", bytes: await buildZip({ a: other, "b/c.nds": rom }), entry: "b/c.nds" },
  {
    name: "the ROM nearest the top",
    bytes: await buildZip({ "tools/a.nds": other, "game.nds": rom }),
    ...game,
    several: true,
  },
  { name: "the first of two", bytes: await buildZip({ "z.nds": rom, "a.nds": other }), entry: "z.nds", several: true },
  {
    name: "a ROM before a CIA",
    bytes: await buildZip({ "game.nds": rom, "a.cia": buildCia(other) }),
    ...game,
    several: true,
  },
  { name: "the first of two unnamed", bytes: await buildZip({ z: rom, a: other }), entry: "z", several: true },
  ...(await zipsWith(NO_SUSPECTS, { "roms/game.nds": rom }, "above a game", { entry: "roms/game.nds" })),
  ...(await zipsWith(SUSPECTS, { "game.nds": rom }, "beside a sound game", game)),
  {
    name: "an unnamed ROM above a damaged game and its helpers",
    bytes: await buildZip({ "a/a.nds": cutGame, "a/b/boot.nds": bare, "a/b/helper": other, game: rom }),
    entry: "game",
    several: true,
  },
  {
    name: "a ROM below a damaged one that is not named like a ROM",
    bytes: await buildZip({ "a.bak": cutGame, "roms/game": rom }),
    entry: "roms/game",
  },
  {
    name: "an unfinished zip with a ROM below a cut one",
    bytes: buildZipFront({ "a.nds": cutGame, "roms/game.nds": rom }),
    entry: "roms/game.nds",
    unfinished: true,
  },
  { name: "a zip that is cut in its index", bytes: zip.subarray(0, -30), ...unfinished },
  { name: "an unfinished zip behind a span marker", bytes: joined("PK00", zip.subarray(0, -30)), ...unfinished },
  { name: "a zip that is cut after a zip in it", bytes: cutAfterBonus, ...unfinished },
  { name: "such a zip behind a span marker", bytes: joined("PK00", cutAfterBonus), ...unfinished },
  {
    name: "a zip that is cut after a zip of documents in it",
    bytes: buildZipFront({ "game.nds": rom, "manual.zip": await buildZip({ readme }) }, { compress: false }),
    ...unfinished,
  },
  { name: "an unfinished zip64", bytes: buildZipFront(withReadme, { zip64: true }), ...unfinished },
  { name: "an unfinished streamed zip", bytes: buildZipFront(withReadme, { streamed: true }), ...unfinished },
  {
    name: "an unfinished stored zip that is filled with zeros",
    bytes: joined(buildZipFront(withReadme, { compress: false }), Buffer.alloc(0x2000)),
    ...unfinished,
  },
  {
    name: "an unfinished zip with two ROMs",
    bytes: buildZipFront({ "tools/a.nds": other, "game.nds": rom, "z.nds": other }),
    ...unfinished,
    several: true,
  },
  {
    name: "an unfinished zip whose ROM has a stale header",
    bytes: buildZipFront({ "game.nds": edited(rom, (bytes) => (bytes[0] ^= 1)) }),
    ...unfinished,
  },
  {
    name: "an unfinished zip whose ROM has a stale header, behind a loader",
    bytes: buildZipFront({
      "game.nds": joined(
        Buffer.alloc(0x200),
        edited(rom, (bytes) => (bytes[0] ^= 1)),
      ),
    }),
    ...unfinished,
  },
  {
    name: "an unfinished zip whose ROM has no game code",
    bytes: buildZipFront({ "game.nds": buildRom({ gameCode: "\0\0\0\0" }) }),
    ...unfinished,
  },
  { name: "an unfinished zip with a CIA", bytes: buildZipFront({ "game.nds": buildCia(rom) }), ...unfinished },
  { name: "an unfinished zip with a banner", bytes: buildZipFront({ "game.nds": buildBanner() }), ...unfinished },
  {
    name: "an unfinished zip that is cut in a later header",
    bytes: joined(buildZipFront({ "roms/game.nds": rom }), "PK\x03\x04\x14\0\x01\0\x08"),
    entry: "roms/game.nds",
    unfinished: true,
  },
  {
    name: "a zip whose index is beyond any file's end",
    bytes: edited(zip64, (bytes) => bytes.fill(0x7f, end64 + 40, end64 + 56)),
    ...unfinished,
  },
  { name: "a gzip file", bytes: gzip },
  { name: "a gzip file with every field", bytes: gzipWithEveryField() },
  { name: "a gzip file with bytes after it", bytes: joined(gzip, "more") },
  {
    name: "a gzip file of several members",
    bytes: joined(gzipSync(rom.subarray(0, 0x100)), gzipSync(""), gzipSync(rom.subarray(0x100))),
  },
  {
    name: "a gzip file that is cut long after the banner",
    bytes: gzipSync(Buffer.concat([rom], 0x20000), { level: 0 }).subarray(0, 0x8000),
  },
];

const damaged = (cause) => ({ code: "damaged-archive", cause });
const endIsMissing = damaged("its end is missing");
const mainRomIsDamaged = damaged("its main ROM seems to be damaged");
const noRom = { code: "no-rom-in-archive", cause: "the archive holds no Nintendo DS ROM" };
const nested = { code: "no-rom-in-archive", cause: "another archive" };
const split = { code: "unsupported-archive", cause: "part of a split archive" };
const encrypted = { code: "encrypted-archive", cause: "is encrypted" };

export const REFUSED_ARCHIVES = [
  { name: "an encrypted zip", bytes: edited(zip, encrypt), ...encrypted },
  {
    name: "an encrypted game above a plain helper",
    bytes: edited(await buildZip({ "game.nds": rom, "tools/a.nds": other }), encrypt),
    ...encrypted,
  },
  ...(await zipsWith(SUSPECTS, helper, "above a helper", mainRomIsDamaged)),
  ...(await zipsWith(SUSPECTS, { "loader.bin": other }, "beside an unnamed helper", mainRomIsDamaged)),
  {
    name: "a wiped game above a helper with no icon",
    bytes: await buildZip({ "tools/boot.nds": bare, "game.nds": wipedGame }),
    ...mainRomIsDamaged,
  },
  {
    name: "a wiped game above a helper that has a damaged ROM beside it",
    bytes: await buildZip({ "game.nds": wipedGame, "tools/cut.nds": cutGame, ...helper }),
    ...mainRomIsDamaged,
  },
  { name: "a cut game alone", bytes: await buildZip({ "a.nds": cutGame }), code: "truncated", cause: "truncated" },
  { name: "a zip of maps", bytes: await buildZip({ "A.NDS": wipedGame, "a/B.NDS": wipedGame }), ...noRom },
  { name: "a zip that is cut before its banner", bytes: zip.subarray(0, 100), ...endIsMissing },
  { name: "a zip that is cut in its banner", bytes: stored.subarray(0, 0xc00), ...endIsMissing },
  { name: "zeros for half a banner", bytes: Buffer.concat([stored.subarray(0, 0xa00)], 0x4000), ...endIsMissing },
  {
    name: "a cut zip that has only a zip",
    bytes: buildZipFront({ "a.zip": bonus }, { compress: false }),
    ...endIsMissing,
  },
  { name: "unfinished documents", bytes: buildZipFront({ "readme.txt": readme }), ...endIsMissing },
  {
    name: "an unfinished encrypted zip",
    bytes: edited(buildZipFront({ "game.nds": rom }), (bytes) => (bytes[6] |= 1)),
    ...endIsMissing,
  },
  {
    name: "an unfinished zip whose next entry is beyond any file's end",
    bytes: edited(buildZipFront({ a: "a", "game.nds": rom }, { zip64: true }), (bytes) => bytes.fill(0x7f, 43, 51)),
    ...endIsMissing,
  },
  { name: "spoilt packed data", bytes: edited(zip, (bytes) => bytes.fill(0xff, 60, 90)), ...damaged("is damaged") },
  { name: "a flipped bit", bytes: edited(stored, (bytes) => (bytes[0xa00] ^= 1)), ...damaged("fails its CRC") },
  {
    name: "an entry that is larger than it claims",
    bytes: edited(zip, (bytes) => bytes.writeUInt32LE(0x800, indexOfZip(bytes) + 24)),
    ...damaged("fails its CRC"),
  },
  {
    name: "an entry beyond any file's end",
    bytes: edited(zip64, (bytes) => bytes.fill(0x7f, end64 - 8, end64)),
    ...damaged("not where its index says"),
  },
  { name: "a cut gzip file", bytes: gzip.subarray(0, 200), ...damaged("cut short") },
  {
    name: "a flipped bit in a gzip file",
    bytes: edited(gzipSync(rom, { level: 0 }), (bytes) => (bytes[0xa00] ^= 1)),
    ...damaged("fails its CRC"),
  },
  { name: "a split zip's first part", bytes: joined("PK\x07\x08", zip.subarray(0, 200)), ...split },
  {
    name: "a split zip's last part",
    bytes: edited(zip, (bytes) => (bytes[bytes.length - 18] = 1)).subarray(200),
    ...split,
  },
  {
    name: "the last part of a zip that was split as plain bytes",
    bytes: zip.subarray(200),
    ...damaged("split archive"),
  },
  { name: "documents", bytes: await buildZip({ "readme.txt": readme, "fake.nds": readme }), ...noRom },
  { name: "an empty zip", bytes: await buildZip({}), ...noRom },
  { name: "gzipped text", bytes: gzipSync(readme), ...noRom },
  { name: "a banner's look-alike", bytes: await buildZip({ "a.bin": buildBanner().fill(0, 2, 4) }), ...noRom },
  { name: "a gzipped look-alike", bytes: gzipSync(buildBanner().fill(0, 2, 4)), ...noRom },
  {
    name: "zipped 3DS software",
    bytes: await buildZip({ "a.3dsx": `3DSX${readme}` }),
    code: "not-a-rom",
    cause: "3DS",
  },
  { name: "a zip in a zip", bytes: await buildZip({ "a.zip": zip }), ...nested },
  { name: "an unnamed zip in a zip", bytes: await buildZip({ a: stored }), ...nested },
  { name: "a gzipped zip", bytes: gzipSync(zip), ...nested },
  {
    name: "a zipped ROM with no icon",
    bytes: await buildZip({ "a.nds": bare }),
    code: "no-banner",
    cause: "no banner",
  },
  {
    name: "an entry of over 8 GiB",
    bytes: edited(zip64, (bytes) => bytes.writeBigUInt64LE(2n ** 33n + 1n, end64 - 24)),
    code: "too-large",
    cause: "8 GiB",
  },
  {
    name: "over 100,000 entries",
    bytes: edited(zip64, (bytes) => bytes.writeBigUInt64LE(100_001n, end64 + 32)),
    code: "too-large",
    cause: "100,000",
  },
];
