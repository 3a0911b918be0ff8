/** A zip that has no index yet, read from the front by its local headers. PKWARE's APPNOTE, 4.3.7 and 4.5.3. */
import { spells } from "../../bytes/bytes.ts";
import { type Field, nth, readNumber } from "../../bytes/fields.ts";
import { partOf, type Source, withReadLimit } from "../../bytes/source.ts";
import { NdsThumbError } from "../../errors.ts";
import { parseBanner } from "../../rom/banner.ts";
import { type ArchiveEntry, CandidateList } from "./candidates.ts";
import { decodeName } from "./entry-name.ts";
import { endIsMissing } from "./errors.ts";
import { ZIP } from "./formats.ts";
import { type FoundRom, pickRom } from "./pick-rom.ts";
import {
  ALL_ONES,
  ENCRYPTED,
  extraField,
  LOCAL,
  LOCAL_SIZE,
  localHeaderSize,
  UNICODE_PATH_FIELD,
  unpack,
  WIDE_SIZE,
  ZIP64_FIELD,
} from "./zip.ts";

/** How far to look for the next header. That gets past a text file whose size follows its data. */
const HEADER_REACH = 0x10000;
const STEP = 0x1000;
const FIRST_BYTE = ZIP.signature.charCodeAt(0);
/** Most zips hold no ROM, so these limits are for the whole file. */
const MAX_LISTED = 1000;
const MAX_SEARCHED_BYTES = 9 * 1024 * 1024;
const MAX_HEADER_BYTES = 512 * 1024;

export function findInUnfinishedZip(file: Source): FoundRom {
  try {
    const found = pickRom(listFromFront(file));
    // Zeros may stand in for what has not arrived, and only the banner's CRC tells those from a picture.
    if (parseBanner(found.rom).crcs[0] === "ok") return { ...found, isUnfinished: true };
  } catch (error) {
    if (!(error instanceof NdsThumbError) || error.code === "io") throw error;
  }
  throw endIsMissing();
}

function listFromFront(file: Source): CandidateList {
  const list = new CandidateList();
  const forSearch = withReadLimit(file, MAX_SEARCHED_BYTES);
  const forHeaders = withReadLimit(file, MAX_HEADER_BYTES);
  let offset = findLocalHeader(forSearch, 0);
  for (let count = 0; count < MAX_LISTED && offset >= 0; count++) {
    const headerSize = localHeaderSize(forHeaders.read(offset, LOCAL_SIZE));
    const header = forHeaders.read(offset, headerSize);
    if (header.length < headerSize) break;
    const packedSize = readSize(header, LOCAL.packedSize, 1);
    list.add(toEntry(file, header, offset + headerSize, packedSize));
    offset = findLocalHeader(forSearch, offset + headerSize + packedSize);
  }
  return list;
}

/** The offset of the first one at `from` or soon after, or -1. */
function findLocalHeader(file: Source, from: number): number {
  const end = Math.min(from + HEADER_REACH, file.size());
  // Where the sizes are known, it is just there.
  if (from < end && spells(file.read(from, ZIP.signature.length), 0, ZIP.signature)) return from;
  for (let offset = from; offset < end; offset += STEP) {
    const bytes = file.read(offset, STEP + ZIP.signature.length - 1);
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] === FIRST_BYTE && spells(bytes, at, ZIP.signature)) return offset + at;
    }
  }
  return -1;
}

function toEntry(file: Source, header: Uint8Array, dataOffset: number, packedSize: number): ArchiveEntry {
  // Sizes that follow the data are stated as 0.
  const isSizeKnown = packedSize > 0;
  const packed = partOf(file, dataOffset, isSizeKnown ? packedSize : Infinity);
  const name = header.subarray(LOCAL_SIZE, LOCAL_SIZE + readNumber(header, LOCAL.nameSize));
  return {
    name: decodeName(name, extraField(extraOf(header), UNICODE_PATH_FIELD)),
    size: isSizeKnown ? readSize(header, LOCAL.size, 0) : Infinity,
    bytesBefore: 0,
    encrypted: (readNumber(header, LOCAL.flags) & ENCRYPTED) !== 0,
    open: () => unpack(packed, readNumber(header, LOCAL.method)),
    // The entry's own CRC covers bytes that may not be there yet.
    verify: () => {},
  };
}

/** A size that is all ones has its value in the zip64 record, as the number at `wideIndex`. */
function readSize(header: Uint8Array, field: Field, wideIndex: number): number {
  const size = readNumber(header, field);
  if (size !== ALL_ONES) return size;
  return readNumber(extraField(extraOf(header), ZIP64_FIELD), nth({ offset: 0, size: WIDE_SIZE }, wideIndex));
}

function extraOf(header: Uint8Array): Uint8Array {
  return header.subarray(LOCAL_SIZE + readNumber(header, LOCAL.nameSize));
}
