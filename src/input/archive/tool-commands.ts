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
  parse: (listing) =>
    `\n${listing}`
      .split("\nPath = ")
      .slice(1)
      .map((record) => ({
        name: valueAfter(record, ""),
        size: Number(valueAfter(record, "\nSize = ")) || 0,
        encrypted: valueAfter(record, "\nEncrypted = ") === "+",
      })),
};

function valueAfter(record: string, key: string): string {
  const at = record.indexOf(key);
  return at < 0 ? "" : record.slice(at + key.length, `${record}\n`.indexOf("\n", at + key.length));
}

export const BSDTAR: Tool = {
  name: "bsdtar",
  programs: ["bsdtar"],
  decompress: BSDTAR_DECOMPRESS,
  list: (packedTar) => bsdtar("-tv", packedTar),
  extract: (packedTar) => bsdtar(`-xO ${HIDE_NAMES}`, packedTar),
  parse: (listing) =>
    listing
      .split("\n")
      .filter((line) => line.startsWith("-"))
      .map((line) => parseLongLine(line)),
};

/** As `ls -l` has it: mode, links, owner, group, size, three words of date, and the name. */
function parseLongLine(line: string): ListedEntry {
  let rest = line;
  let size = 0;
  for (let column = 0; column < 8; column++) {
    rest = rest.trimStart();
    if (column === 4) size = Number(rest.slice(0, rest.indexOf(" "))) || 0;
    rest = rest.slice(rest.indexOf(" ") + 1);
  }
  return { name: rest.includes("\\") ? unescapeName(rest) : rest, size, encrypted: false };
}

/** bsdtar writes a backslash, a control character and a byte that is not UTF-8 as C does. */
function unescapeName(escaped: string): string {
  let name = "";
  for (let at = 0; at < escaped.length; at++) {
    if (escaped.charAt(at) !== "\\") {
      name += escaped.charAt(at);
      continue;
    }
    const letter = "abtnvfr\\".indexOf(escaped.charAt(at + 1));
    name +=
      letter >= 0
        ? "\x07\b\t\n\v\f\r\\".charAt(letter)
        : String.fromCharCode(parseInt(escaped.slice(at + 1, at + 4), 8));
    at += letter >= 0 ? 1 : 3;
  }
  return name;
}
