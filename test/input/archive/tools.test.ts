/** The tools here are stand-ins that print what the real ones print. test/desktop/archives.test.ts runs those. */
import { existsSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { buildRom } from "../../../fixtures/rom-builder.ts";
import { decodeListedName } from "../../../src/input/archive/entry-name.ts";
import { BSDTAR } from "../../../src/input/archive/tool-commands.ts";
import { findInPath, toRom } from "../../../src/input/read.ts";
import { attempt } from "../../../src/system/failure.ts";
import { call } from "../../support/call.ts";
import { buildRar } from "../../support/rar-builder.ts";
import { putPrograms, scratch } from "../../support/scratch.ts";

const rom = buildRom();
const ARCHIVES = {
  "7z": Buffer.concat([Buffer.from("377abcaf271c", "hex")], 64),
  xz: Buffer.from("fd377a585a00", "hex"),
  rar: buildRar({ a: "" }),
};
const TAR_START = Buffer.alloc(0x600).fill("ustar\0", 257, 263);

/** `entries` are [name, content, whether it is encrypted]. */
function sevenZip(entries, { listError = "", error = "" } = {}) {
  const records = entries.map(
    ([name, content, encrypted]) =>
      `Path = ${name}\nSize = ${content.length}\nEncrypted = ${encrypted ? "+" : "-"}\n\n`,
  );
  const contents = Buffer.concat(entries.map(([, content]) => Buffer.from(content)));
  const folder = scratch({ listing: records.join(""), contents, listError, error });
  return `cd ${folder}; case $1 in l) cat listError >&2; cat listing ;; e) cat error >&2; cat contents 2>/dev/null ;; esac`;
}

const failing = (text) => `echo '${text}' >&2`;

function read(archive, programs) {
  const PATH = putPrograms(scratch({ in: ARCHIVES[archive] ?? archive }), programs);
  return attempt(() => toRom(findInPath(`${PATH}/in`, { PATH })));
}

it("finds a ROM behind other entries, with a banner beyond the first read", () => {
  const entries = [
    ["a.txt", Buffer.alloc(0x50000, 1)],
    ["roms/é.nds", buildRom({ bannerOffset: 0x50000 })],
    ["roms/ca.srl", "01"],
  ];
  expect(read("7z", { "7zz": sevenZip(entries) })).toMatchObject({ archiveEntry: "roms/é.nds", warnings: [] });
});

it("counts a later entry as a ROM by its name where it cannot look", () => {
  const warningsWith = (name) =>
    read("7z", {
      "7z": sevenZip([
        ["a.nds", rom],
        [name, rom, true],
      ]),
    }).warnings.length;
  expect(["b.nds", "b.app"].map(warningsWith)).toEqual([1, 0]);
});

it("refuses a helper below a damaged game, and asks no other tool", () => {
  const folder = scratch();
  const entries = [
    ["game.nds", rom.subarray(0, 0x4000)],
    ["tools/helper.nds", rom],
  ];
  expect(read("7z", { "7zz": sevenZip(entries), bsdtar: `touch ${folder}/ran` })).toMatchObject({
    code: "damaged-archive",
    listsRom: true,
  });
  expect(existsSync(`${folder}/ran`)).toBe(false);
});

it("reads a stream, and a packed tar", () => {
  const folder = scratch({
    rom,
    tar: TAR_START,
    listing: `drwx 0 0 0 0 Jan  1  2020 d/\n-rw- 0 0 0 ${rom.length} Jan  1  2020 d/a b.nds\n`,
  });
  const bsdtar = `cat > /dev/null; case $1 in -tv) cat ${folder}/listing ;; *) cat ${folder}/rom ;; esac`;
  expect(read("xz", { bsdtar, bsdcat: `cat ${folder}/rom` })).toMatchObject({ archiveEntry: null, warnings: [] });
  expect(read("xz", { bsdtar, bsdcat: `cat ${folder}/tar` }).archiveEntry).toBe("d/a b.nds");
});

it("tries each 7-Zip, and does not take a smaller build's word for damage", () => {
  expect(
    read("7z", {
      "7zz": sevenZip([["a.nds", rom]], { error: "ERROR: Unsupported Method : a.nds" }),
      "7z": sevenZip([["b.nds", rom]]),
    }).archiveEntry,
  ).toBe("b.nds");
  expect(
    read("7z", { "7zz": failing("Unsupported Method"), "7zr": failing("Can not open the file as archive") }).code,
  ).toBe("unsupported-archive");
});

it.each([
  ["ERROR: CRC Failed : Encrypted : a.nds", "damaged-archive"],
  ["ERROR: Data Error in encrypted file. Wrong password? : a.nds", "encrypted-archive"],
  ["ERROR: /dev/fd/3 : Unexpected end of data : unsupported", "damaged-archive"],
  ["ERROR: Unsupported Method : crc.nds", "unsupported-archive"],
  ["too much unpacked", "too-large"],
  ["Killed", "too-large"],
])("takes %j for %s, in an archive that lists a ROM", (error, code) => {
  const result = read("7z", { "7zz": sevenZip([["a.nds", rom.with(0x8100, 0xff).with(0x8101, 0x11)]], { error }) });
  expect(result).toMatchObject({ code, listsRom: true });
});

it("takes a ROM that is whole, whatever the tool says of the pipe or of later entries", () => {
  for (const error of ["ERROR: errno=32 : Broken pipe", "ERROR: CRC Failed : z.txt"]) {
    expect(read("7z", { "7zz": sevenZip([["a.nds", rom]], { error }) }).archiveEntry).toBe("a.nds");
  }
});

it.each([
  [[["a.txt", "text"]], "", { code: "no-rom-in-archive", listsRom: false }],
  [[["a.txt", rom, true]], "", { code: "encrypted-archive", listsRom: false }],
  [
    [
      ["a.txt", "text", true],
      ["a.nds", rom],
    ],
    "",
    { code: "encrypted-archive", listsRom: true },
  ],
  [[["a.txt", "text"]], "Unexpected end of archive", { message: "the archive is damaged: it is cut short" }],
  [[], "Something else", { message: "the archive is damaged: it cannot be unpacked" }],
  [[], "", { code: "no-rom-in-archive" }],
])("explains a listing that gives no ROM (%#)", (entries, listError, expected) => {
  expect(read("7z", { "7zz": sevenZip(entries, { listError }) })).toMatchObject(expected);
});

const rar5 = (headers) => Buffer.from(`526172211a07${headers.replaceAll(" ", "")}`, "hex");
const cannot = failing("Can not open the file as archive");

it.each([
  [
    "7z",
    {},
    "no tool for 7z is installed: install the package 7zip or p7zip-full, or bsdtar (on Debian, the package libarchive-tools)",
  ],
  [
    "7z",
    { bsdtar: "echo 'lrwx 0 0 0 0 Jan 1 2020 a -> b'" },
    "bsdtar cannot unpack 7z: install the package 7zip or p7zip-full",
  ],
  ["7z", { "7zz": cannot }, "the archive is damaged: it cannot be unpacked"],
  ["7z", { "7zz": failing("Unsupported"), bsdtar: failing("Unsupported") }, "7-Zip and bsdtar cannot unpack 7z"],
  ["rar", { "7zz": cannot }, "7-Zip cannot unpack rar: install bsdtar (on Debian, the package libarchive-tools)"],
  [
    "xz",
    { bsdtar: "" },
    "no tool for xz is installed: install the package 7zip or p7zip-full, or bsdtar with bsdcat (on Debian, the package libarchive-tools)",
  ],
  [gzipSync(TAR_START), { bsdtar: "" }, expect.stringContaining("or bsdtar with bsdcat (")],
  [
    Buffer.from("28b52ffd", "hex"),
    { "7zz": cannot, bsdtar: "" },
    "7-Zip cannot unpack zstd: install bsdtar with bsdcat (on Debian, the package libarchive-tools)",
  ],
  [
    "rar",
    { "7zz": cannot, bsdtar: cannot },
    "bsdtar and 7-Zip cannot unpack rar: install 7-Zip with the package 7zip-rar or p7zip-rar",
  ],
  [
    buildRar({ a: "" }, { solid: true }),
    {},
    "no tool for a solid rar is installed: install 7-Zip with the package 7zip-rar or p7zip-rar",
  ],
  [buildRar({ a: "" }, { volume: true }), {}, expect.stringContaining("part of a split archive")],
  [rar5("0100 00000000 0401050001"), {}, expect.stringContaining("part of a split archive")],
  [rar5("0100 00000000 0401050000 00000000 0b0203030000000000020100"), {}, "the archive is encrypted"],
  [rar5("0100 00000000 0401050000 00000000 0b0203030000000000020200"), {}, expect.stringContaining("no tool for rar")],
  [rar5("0100 00000000 0401050000 00000000 0b0202030000000000020100"), {}, expect.stringContaining("no tool for rar")],
  [Buffer.from(ARCHIVES["7z"]).fill(20, 12, 13).fill(20, 20, 21), {}, expect.stringContaining("its end is missing")],
])("says what stands in the way (%#)", (archive, programs, message) => {
  expect(read(archive, programs).message).toEqual(message);
});

it("reads a tar whose first entry is a ROM even with no tool", () => {
  const tar = Buffer.concat([TAR_START.subarray(0, 0x200), rom]);
  expect([tar, gzipSync(tar)].map((bytes) => read(bytes, {}).header.gameCode)).toEqual(["ATSE", "ATSE"]);
  expect(read(gzipSync(TAR_START), {}).message).toContain("no tool for tar.gz");
});

it.each([
  ["\\201\\341\\\\a\\tb", "üß/a\tb"],
  ["\xee\xbe\x81\xee\xbf\xa1", "üß"],
  ["\xc3\xa9\xee\x80\x80", "é\ue000"],
])("shows bsdtar's %j as %j", (listed, shown) => {
  const [{ name }] = BSDTAR.parse(`-rw- 0 0 0 5 Jan  1  2020 ${listed}\n`);
  expect(decodeListedName(name)).toBe(shown);
});

it.each(["in out.png", "info in", "export in -o out", "cache in"])("`--no-tools %s` starts no tool", async (line) => {
  const folder = scratch({ in: ARCHIVES["7z"] });
  const env = { PATH: putPrograms(folder, { "7zz": `touch ${folder}/started` }) };
  await call(folder, ["--no-tools", ...line.split(" ")], { env });
  expect(existsSync(`${folder}/started`)).toBe(false);
  await call(folder, line.split(" "), { env });
  expect(existsSync(`${folder}/started`)).toBe(true);
});
