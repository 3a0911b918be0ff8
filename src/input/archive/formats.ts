/** Telling an archive by its first bytes. */
import { spells } from "../../bytes/bytes.ts";
import { findHeader } from "../../rom/detect-header.ts";

export type FormatId =
  "zip" | "7z" | "rar" | "cab" | "gzip" | "xz" | "bzip2" | "zstd" | "lzip" | "lz4" | "tar" | "tar.gz";

export interface Format {
  readonly id: FormatId;
  /** What a message calls it, where its id would not be enough. */
  readonly description?: string;
  readonly signature: string;
  readonly offset: number;
  /** Whether it packs one nameless stream, and not a list of entries. */
  readonly isStream: boolean;
  /** Whether every build of 7-Zip reads it. */
  readonly inSevenZip: boolean;
}

export const ZIP: Format = { id: "zip", signature: "PK\x03\x04", offset: 0, isStream: false, inSevenZip: true };

const FORMATS: readonly Format[] = [
  ZIP,
  // An empty zip, and the two marks of one that was written to be split.
  { ...ZIP, signature: "PK\x05\x06" },
  { ...ZIP, signature: "PK\x07\x08" },
  { ...ZIP, signature: "PK00PK" },
  { id: "7z", signature: "7z\xbc\xaf\x27\x1c", offset: 0, isStream: false, inSevenZip: true },
  { id: "rar", signature: "Rar!\x1a\x07", offset: 0, isStream: false, inSevenZip: false },
  { id: "cab", signature: "MSCF\0\0\0\0", offset: 0, isStream: false, inSevenZip: true },
  { id: "gzip", signature: "\x1f\x8b\x08", offset: 0, isStream: true, inSevenZip: true },
  { id: "xz", signature: "\xfd7zXZ\0", offset: 0, isStream: true, inSevenZip: true },
  { id: "bzip2", signature: "1AY&SY", offset: 4, isStream: true, inSevenZip: true },
  { id: "zstd", signature: "\x28\xb5\x2f\xfd", offset: 0, isStream: true, inSevenZip: false },
  { id: "zstd", signature: "\x50\x2a\x4d\x18", offset: 0, isStream: true, inSevenZip: false },
  { id: "lzip", signature: "LZIP\x01", offset: 0, isStream: true, inSevenZip: false },
  { id: "lz4", signature: "\x04\x22\x4d\x18", offset: 0, isStream: true, inSevenZip: false },
  { id: "tar", signature: "ustar\0", offset: 257, isStream: false, inSevenZip: true },
  { id: "tar", signature: "ustar  \0", offset: 257, isStream: false, inSevenZip: true },
];

/** A ROM's title can spell any signature, so a valid header at the very start wins. */
export function formatOf(start: Uint8Array): Format | null {
  const format = FORMATS.find((each) => spells(start, each.offset, each.signature));
  return format !== undefined && findHeader(start) !== 0 ? format : null;
}

export function isTar(start: Uint8Array): boolean {
  return formatOf(start)?.id === "tar";
}

export function describeFormat(format: Format): string {
  return format.description ?? format.id;
}
