/** A zip that has no index yet, read from the front by its local headers. PKWARE's APPNOTE, 4.3.7, 4.3.9 and 4.5.3. */
import { spells } from "../../bytes/bytes.ts";
import { type Field, nth, readNumber } from "../../bytes/fields.ts";
import { bytesSource, partOf, type Source, withReadLimit } from "../../bytes/source.ts";
import { NdsThumbError } from "../../errors.ts";
import { parseBanner } from "../../rom/banner.ts";
import { ciaContentOffset } from "../../rom/cia.ts";
import { startsAsRom } from "../../rom/detect-header.ts";
import { BANNER_SIZE, FILE_START_SIZE } from "../../rom/layout.ts";
import { hasKnownVersion } from "../../rom/version.ts";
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
const HAS_DESCRIPTOR = 8;
/** A data descriptor has a CRC, with or without a signature before it. The packed and the unpacked size follow. */
const BYTES_BEFORE_SIZES: readonly number[] = [4, 8];
const SIZE_WIDTHS: readonly number[] = [4, WIDE_SIZE];
/** Most zips hold no ROM, so these limits are for the whole file. */
const MAX_LISTED = 1000;
const MAX_SEARCHED_BYTES = 9 * 1024 * 1024;
const MAX_HEADER_BYTES = 512 * 1024;
const MAX_PROBED_BYTES = 1024 * 1024;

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
  const forProbes = withReadLimit(file, MAX_PROBED_BYTES);
  let offset = findLocalHeader(forSearch, 0, false);
  for (let count = 0; count < MAX_LISTED && offset >= 0; count++) {
    const headerSize = localHeaderSize(forHeaders.read(offset, LOCAL_SIZE));
    const header = forHeaders.read(offset, headerSize);
    if (header.length < headerSize) break;
    const packedSize = readSize(header, LOCAL.packedSize, 1);
    list.add(toEntry(file, forProbes, header, offset + headerSize, packedSize));
    const isStreamed = packedSize === 0 && (readNumber(header, LOCAL.flags) & HAS_DESCRIPTOR) !== 0;
    offset = findLocalHeader(forSearch, offset + headerSize + packedSize, isStreamed);
  }
  return list;
}

/**
 * The offset of the first one at `from` or soon after, or -1. `isStreamed`: an entry's data of unknown size begins at
 * `from`. That may be a zip with headers of its own, so one counts only just after the entry's data descriptor.
 */
function findLocalHeader(file: Source, from: number, isStreamed: boolean): number {
  const end = Math.min(from + HEADER_REACH, file.size());
  // Where the sizes are known, it is just there.
  if (!isStreamed && from < end && spells(file.read(from, ZIP.signature.length), 0, ZIP.signature)) return from;
  // Each read begins early, so that it has the sizes that stand before any header in it.
  const lead = isStreamed ? 2 * WIDE_SIZE : 0;
  for (let offset = from; offset < end; offset += STEP) {
    const start = offset - lead;
    const bytes = file.read(start, lead + STEP + ZIP.signature.length);
    // From 0, and not from `lead`: the native program's loop is then over twice as fast.
    for (let at = 0; at < bytes.length; at++) {
      if (bytes[at] !== FIRST_BYTE) continue;
      if (at < lead || !spells(bytes, at, ZIP.signature)) continue;
      if (!isStreamed || followsDescriptor(bytes, at, start + at - from)) return start + at;
    }
  }
  return -1;
}

/** Whether the `distance` bytes before `at` are an entry's data and a descriptor that states its size. */
function followsDescriptor(bytes: Uint8Array, at: number, distance: number): boolean {
  for (const width of SIZE_WIDTHS) {
    const packedSize = readNumber(bytes, { offset: at - 2 * width, size: width });
    if (BYTES_BEFORE_SIZES.includes(distance - packedSize - 2 * width)) return true;
  }
  return false;
}

function toEntry(
  file: Source,
  forProbes: Source,
  header: Uint8Array,
  dataOffset: number,
  packedSize: number,
): ArchiveEntry {
  // Sizes that follow the data are stated as 0.
  const isSizeKnown = packedSize > 0;
  const unpackFrom = (source: Source): Source =>
    unpack(partOf(source, dataOffset, isSizeKnown ? packedSize : Infinity), readNumber(header, LOCAL.method));
  const name = header.subarray(LOCAL_SIZE, LOCAL_SIZE + readNumber(header, LOCAL.nameSize));
  return {
    name: decodeName(name, extraField(extraOf(header), UNICODE_PATH_FIELD)),
    size: isSizeKnown ? readSize(header, LOCAL.size, 0) : Infinity,
    bytesBefore: 0,
    encrypted: (readNumber(header, LOCAL.flags) & ENCRYPTED) !== 0,
    open: () => openIfRom(unpackFrom, file, forProbes),
    // The entry's own CRC covers bytes that may not be there yet.
    verify: () => {},
  };
}

/** Any file has some number where a ROM has its banner offset. So an entry that does not start as a ROM counts as empty. */
function openIfRom(unpackFrom: (source: Source) => Source, file: Source, forProbes: Source): Source {
  try {
    const probe = unpackFrom(forProbes);
    const start = probe.read(0, FILE_START_SIZE);
    if (startsAsRom(start) || ciaContentOffset(probe, start) >= 0) return unpackFrom(file);
    if (hasKnownVersion(start)) return partOf(probe, 0, BANNER_SIZE);
  } catch (error) {
    // The start may not have arrived, which must not cost another entry its icon.
    if (!(error instanceof NdsThumbError) || error.code === "io") throw error;
  }
  return bytesSource(new Uint8Array(0));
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
