/** Finding a zip's index from the end of the file. PKWARE's APPNOTE, 4.3.14 to 4.3.16. */
import { spells } from "../../bytes/bytes.ts";
import { type Field, readNumber } from "../../bytes/fields.ts";
import type { Source } from "../../bytes/source.ts";

export interface ZipIndex {
  readonly offset: number;
  readonly size: number;
  readonly count: number;
  /** What lies before the zip that its offsets do not count, such as a program that unpacks it. */
  readonly shift: number;
  readonly isSplit: boolean;
}

export const INDEX_ENTRY_SIGNATURE = "PK\x01\x02";

interface EndLayout {
  readonly disk: Field;
  readonly count: Field;
  readonly indexSize: Field;
  readonly indexOffset: Field;
}

interface EndRecord {
  /** Its own, in the file. */
  readonly offset: number;
  readonly count: number;
  readonly indexSize: number;
  readonly indexOffset: number;
  readonly isSplit: boolean;
}

const END_SIGNATURE = "PK\x05\x06";
const END_FIRST_BYTE = END_SIGNATURE.charCodeAt(0);
const END_SIZE = 22;
const END: EndLayout = {
  disk: { offset: 4, size: 2 },
  count: { offset: 10, size: 2 },
  indexSize: { offset: 12, size: 4 },
  indexOffset: { offset: 16, size: 4 },
};

const LOCATOR_SIGNATURE = "PK\x06\x07";
const LOCATOR_SIZE = 20;
const LOCATOR_END64_OFFSET: Field = { offset: 8, size: 8 };

const END64_SIGNATURE = "PK\x06\x06";
const END64_SIZE = 56;
const END64: EndLayout = {
  disk: { offset: 16, size: 4 },
  count: { offset: 32, size: 8 },
  indexSize: { offset: 40, size: 8 },
  indexOffset: { offset: 48, size: 8 },
};

const STEP = 0x1000;
/** Each costs several reads, and an entry's data may be full of them. */
const MAX_FALSE_ENDS = 1000;

/** Searches the last `reach` bytes, since a comment or padding may follow the end record. */
export function findIndex(file: Source, reach: number): ZipIndex | null {
  const size = file.size();
  if (size === Infinity) return null;
  let falseEnds = 0;
  for (let end = size; end > Math.max(size - reach, 0); end -= STEP) {
    const from = Math.max(end - STEP, 0);
    const bytes = file.read(from, end - from + END_SIZE - 1);
    for (let at = bytes.length - END_SIZE; at >= 0; at--) {
      // The look at one byte saves a call for nearly all.
      if (bytes[at] !== END_FIRST_BYTE || !spells(bytes, at, END_SIGNATURE)) continue;
      const index = readEnd(file, from + at, bytes.subarray(at));
      if (index !== null) return index;
      falseEnds++;
      if (falseEnds > MAX_FALSE_ENDS) return null;
    }
  }
  return null;
}

/** Null if the record leads to no index, as when it is only text in a comment. */
function readEnd(file: Source, offset: number, bytes: Uint8Array): ZipIndex | null {
  const offset64 = findEnd64(file, offset);
  const end = offset64 < 0 ? parseEnd(bytes, END, offset) : parseEnd(file.read(offset64, END64_SIZE), END64, offset64);
  const { count, indexSize, isSplit } = end;
  const isEmptyZip = offset === 0 && count === 0;
  if (isEmptyZip) return { offset, size: 0, count, shift: 0, isSplit };

  // The index should end where the record begins. If something was put before the zip, the stated offset is too low.
  const beforeEnd = end.offset - indexSize;
  const actual = startsWith(file, beforeEnd, INDEX_ENTRY_SIGNATURE) ? beforeEnd : end.indexOffset;
  if (!startsWith(file, actual, INDEX_ENTRY_SIGNATURE)) return null;
  return { offset: actual, size: indexSize, count, shift: actual - end.indexOffset, isSplit };
}

function parseEnd(bytes: Uint8Array, layout: EndLayout, offset: number): EndRecord {
  return {
    offset,
    count: readNumber(bytes, layout.count),
    indexSize: readNumber(bytes, layout.indexSize),
    indexOffset: readNumber(bytes, layout.indexOffset),
    isSplit: readNumber(bytes, layout.disk) !== 0,
  };
}

/** The zip64 end record's offset, or -1. */
function findEnd64(file: Source, endOffset: number): number {
  const locator = endOffset - LOCATOR_SIZE;
  if (!startsWith(file, locator, LOCATOR_SIGNATURE)) return -1;
  const stated = readNumber(file.read(locator, LOCATOR_SIZE), LOCATOR_END64_OFFSET);
  if (startsWith(file, stated, END64_SIGNATURE)) return stated;
  const beforeLocator = locator - END64_SIZE;
  return startsWith(file, beforeLocator, END64_SIGNATURE) ? beforeLocator : -1;
}

function startsWith(file: Source, offset: number, signature: string): boolean {
  return offset >= 0 && offset < file.size() && spells(file.read(offset, signature.length), 0, signature);
}
