/** A tool's complaints, and its absence, in our own words. */
import { readNumber } from "../../bytes/fields.ts";
import type { Source } from "../../bytes/source.ts";
import type { NdsThumbError } from "../../errors.ts";
import { cutShort, damaged, encrypted, endIsMissing, split, tooLarge, unsupported } from "./errors.ts";
import { describeFormat, type Format } from "./formats.ts";
import { rarTraits } from "./rar-headers.ts";
import { OVER_LIMIT } from "./tool-commands.ts";

const SEVEN_ZIP_PACKAGE = "the package 7zip or p7zip-full";
const BSDTAR_PACKAGE = "on Debian, the package libarchive-tools";

const SEVEN_ZIP_HEADER_SIZE = 32;
const SEVEN_ZIP_HEADER = { indexOffset: { offset: 12, size: 8 }, indexSize: { offset: 20, size: 8 } } as const;

/** Null for a complaint that names no fault of the archive's, such as the pipe that we closed. */
export function explain(stderr: string, format: Format): NdsThumbError | null {
  const text = stderr
    .toLowerCase()
    .split("\n")
    .map((line) => withoutName(line))
    .join("\n");
  const says = (words: readonly string[]): boolean => words.some((word) => text.includes(word));
  if (says([OVER_LIMIT])) return tooLarge("8 GiB unpacked");
  if (says(["wrong password", "passphrase", "encrypt"])) return encrypted();
  if (says(["unsupported", "not supported", "support unavailable", "unrecognized archive"])) return formatUnsupported();
  if (says(["open the file as", "open file as"])) return format.inSevenZip ? unreadable() : formatUnsupported();
  if (says(["unexpected end", "truncated"])) return cutShort();
  if (says(["crc", "checksum", "data error", "corrupt", "damaged"])) return unreadable();
  return says(["killed", "time limit"]) ? tooLarge("two minutes of unpacking") : null;
}

/** 7-Zip writes "ERROR: ARCHIVE : CAUSE" or "ERROR: CAUSE : ENTRY", and an entry's name may spell anything. */
function withoutName(line: string): string {
  const parts = line.split(" : ");
  return line.startsWith("error: /dev/fd/") && parts.length > 1 ? parts[1]! : parts[0]!;
}

export function unreadable(): NdsThumbError {
  return damaged("it cannot be unpacked");
}

export function formatUnsupported(): NdsThumbError {
  return unsupported("the tool lacks this format");
}

/** `tried` names the tools that are installed, none of which can read the file. */
export function noToolCan(file: Source, format: Format, tried: readonly string[]): NdsThumbError {
  const isSolidRar = format.id === "rar" && rarTraits(file).isOldSolid;
  const bsdtar = format.isStream ? "bsdtar with bsdcat" : "bsdtar";
  const wanted: string[] = [];
  if (format.inSevenZip && !tried.includes("7-Zip")) wanted.push(SEVEN_ZIP_PACKAGE);
  if (!isSolidRar && !tried.includes("bsdtar")) wanted.push(`${bsdtar} (${BSDTAR_PACKAGE})`);
  if (format.id === "rar" && wanted.length === 0) wanted.push("7-Zip with the package 7zip-rar or p7zip-rar");
  const what = isSolidRar ? "a solid rar" : describeFormat(format);
  const cause =
    tried.length === 0 ? `no tool for ${what} is installed` : `${tried.join(" and ")} cannot unpack ${what}`;
  return unsupported(wanted.length === 0 ? cause : `${cause}: install ${wanted.join(", or ")}`);
}

/** What an archive's own header says stands in the way. */
export function errorInHeader(file: Source, format: Format): NdsThumbError | null {
  if (format.id === "rar") {
    const traits = rarTraits(file);
    if (traits.isEncrypted) return encrypted();
    if (traits.isSplit) return split();
  }
  if (format.id === "7z" && endOfSevenZip(file) > file.size()) return endIsMissing();
  return null;
}

/** A 7z ends with its index, whose offset counts from the end of the first header. */
function endOfSevenZip(file: Source): number {
  const header = file.read(0, SEVEN_ZIP_HEADER_SIZE);
  const indexOffset = SEVEN_ZIP_HEADER_SIZE + readNumber(header, SEVEN_ZIP_HEADER.indexOffset);
  return indexOffset + readNumber(header, SEVEN_ZIP_HEADER.indexSize);
}
