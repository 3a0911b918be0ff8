/**
 * How 7-Zip and bsdtar are called, as shell commands in which $1 is the program and $2 the archive. No entry's name is
 * ever passed: a tool writes all entries one after another, and the listing says where each begins.
 */
import { MAX_UNPACKED } from "./pick-rom.ts";

export interface ListedEntry {
  readonly name: string;
  readonly size: number;
  readonly encrypted: boolean;
}

export interface Tool {
  readonly name: string;
  readonly programs: readonly string[];
  /** Writes what a stream format, such as xz, holds. */
  readonly decompress: string;
  /** `packedTar`: whether the archive is a tar inside such a stream. */
  readonly list: (packedTar: boolean) => string;
  readonly extract: (packedTar: boolean) => string;
  readonly parse: (listing: string) => ListedEntry[];
}

// Each gets a password, so that it never asks for one.
const SEVEN_ZIP_DECOMPRESS = '"$1" e -so -pnone "$2"';
const BSDTAR_OPTIONS = "--passphrase none --numeric-owner";
const BSDTAR_DECOMPRESS = '"${1%/*}/bsdcat" "$2"';
/** bsdtar puts an entry's name in its complaints. With every letter made an x, no name can spell a cause. */
const HIDE_NAMES = "-s '/[A-Za-z]/x/g'";

export const OVER_LIMIT = "too much unpacked";
/** A packed tar has no index, so even listing it means unpacking it. This passes on no more than the limit. */
const LIMIT = `{ head -c ${MAX_UNPACKED} && [ -n "$(head -c 1 | base64)" ] && echo ${OVER_LIMIT} >&2; }`;

function sevenZip(command: string, packedTar: boolean): string {
  return packedTar ? `${SEVEN_ZIP_DECOMPRESS} | ${LIMIT} | "$1" ${command} -si -ttar` : `"$1" ${command} -pnone "$2"`;
}

function bsdtar(command: string, packedTar: boolean): string {
  const call = `"$1" ${command} ${BSDTAR_OPTIONS}`;
  return packedTar ? `${BSDTAR_DECOMPRESS} | ${LIMIT} | ${call} -f -` : `${call} -f "$2"`;
}

export const SEVEN_ZIP: Tool = {
  name: "7-Zip",
  programs: ["7zz", "7z", "7za", "7zr"],
  decompress: SEVEN_ZIP_DECOMPRESS,
  list: (packedTar) => sevenZip("l -slt -ba -sccUTF-8", packedTar),
  extract: (packedTar) => sevenZip("e -so", packedTar),
  parse: (listing) => parseSevenZipListing(listing),
};

/** Each entry is a group of `Key = value` lines, of which the first is its path. */
function parseSevenZipListing(listing: string): ListedEntry[] {
  const records = `\n${listing}`.split("\nPath = ").slice(1);
  return records.map((record) => ({
    name: firstLine(record),
    size: parseEntrySize(valueAfter(record, "\nSize = ")),
    encrypted: valueAfter(record, "\nEncrypted = ") === "+",
  }));
}

function valueAfter(record: string, key: string): string {
  const at = record.indexOf(key);
  return at < 0 ? "" : firstLine(record.slice(at + key.length));
}

function firstLine(text: string): string {
  const end = text.indexOf("\n");
  return end < 0 ? text : text.slice(0, end);
}

function parseEntrySize(text: string): number {
  const size = Number(text);
  return Number.isNaN(size) ? 0 : size;
}

export const BSDTAR: Tool = {
  name: "bsdtar",
  programs: ["bsdtar"],
  decompress: BSDTAR_DECOMPRESS,
  list: (packedTar) => bsdtar("-tv", packedTar),
  extract: (packedTar) => bsdtar(`-xO ${HIDE_NAMES}`, packedTar),
  parse: (listing) => parseBsdtarListing(listing),
};

/** As `ls -l` has it: mode, links, owner, group, size, three words of date, and the name. */
const SIZE_COLUMN = 4;
const NAME_COLUMN = 8;
/** bsdtar writes a backslash, a control character and a byte that is not UTF-8 as C does: by a letter, or in octal. */
const ESCAPE_LETTERS = "abtnvfr\\";
const ESCAPED_CHARACTERS = "\x07\b\t\n\v\f\r\\";
const OCTAL_DIGITS = 3;

function parseBsdtarListing(listing: string): ListedEntry[] {
  const regularFiles = listing.split("\n").filter((line) => line.startsWith("-"));
  return regularFiles.map((line) => parseLongLine(line));
}

function parseLongLine(line: string): ListedEntry {
  let rest = line;
  let size = 0;
  for (let column = 0; column < NAME_COLUMN; column++) {
    rest = rest.trimStart();
    const wordEnd = rest.indexOf(" ");
    if (column === SIZE_COLUMN) size = parseEntrySize(rest.slice(0, wordEnd));
    rest = rest.slice(wordEnd + 1);
  }
  return { name: rest.includes("\\") ? unescapeName(rest) : rest, size, encrypted: false };
}

function unescapeName(escaped: string): string {
  let name = "";
  let at = 0;
  while (at < escaped.length) {
    const character = escaped.charAt(at);
    at++;
    if (character !== "\\") {
      name += character;
      continue;
    }
    const letter = ESCAPE_LETTERS.indexOf(escaped.charAt(at));
    if (letter >= 0) {
      name += ESCAPED_CHARACTERS.charAt(letter);
      at++;
    } else {
      name += String.fromCharCode(parseInt(escaped.slice(at, at + OCTAL_DIGITS), 8));
      at += OCTAL_DIGITS;
    }
  }
  return name;
}
