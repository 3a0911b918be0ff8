/** Finding a zip's index from the end of the file. PKWARE's APPNOTE, 4.3.14 to 4.3.16. */
import { spells } from "../../rom/bytes.ts";
import { readNumber } from "../../rom/layout.ts";
import type { Source } from "../../rom/source.ts";

export interface ZipIndex {
  readonly offset: number;
  readonly size: number;
  readonly count: number;
  /** What lies before the zip that its offsets do not count, such as a program that unpacks it. */
  readonly shift: number;
  readonly isSplit: boolean;
}

export const INDEX_ENTRY_SIGNATURE = "PK\x01\x02";

const END_SIZE = 22;
const END = {
  disk: { offset: 4, size: 2 },
  count: { offset: 10, size: 2 },
  indexSize: { offset: 12, size: 4 },
  indexOffset: { offset: 16, size: 4 },
} as const;

const LOCATOR_SIZE = 20;
const END64_SIZE = 56;
const END64 = {
  disk: { offset: 16, size: 4 },
  count: { offset: 32, size: 8 },
  indexSize: { offset: 40, size: 8 },
  indexOffset: { offset: 48, size: 8 },
} as const;

const STEP = 0x1000;

/** Searches the last `reach` bytes, since a comment or padding may follow the end record. */
export function findIndex(file: Source, reach: number): ZipIndex | null {
  const size = file.size();
  if (size === Infinity) return null;
  for (let end = size; end > Math.max(size - reach, 0); end -= STEP) {
    const from = Math.max(end - STEP, 0);
    const bytes = file.read(from, end - from + END_SIZE - 1);
    for (let at = bytes.length - END_SIZE; at >= 0; at--) {
      if (bytes[at] !== 0x50 || !spells(bytes, at, "PK\x05\x06")) continue;
      const index = readEnd(file, from + at, bytes.subarray(at));
      if (index !== null) return index;
    }
  }
  return null;
}

/** Null if the record leads to no index, as when it is only text in a comment. */
function readEnd(file: Source, offset: number, record: Uint8Array): ZipIndex | null {
  const offset64 = findEnd64(file, offset);
  const is64 = offset64 >= 0;
  const bytes = is64 ? file.read(offset64, END64_SIZE) : record;
  const count = readNumber(bytes, is64 ? END64.count : END.count);
  const size = readNumber(bytes, is64 ? END64.indexSize : END.indexSize);
  const stated = readNumber(bytes, is64 ? END64.indexOffset : END.indexOffset);
  const isSplit = readNumber(bytes, is64 ? END64.disk : END.disk) !== 0;

  if (offset === 0 && count === 0) return { offset, size: 0, count, shift: 0, isSplit };
  const beforeEnd = (is64 ? offset64 : offset) - size;
  const actual = startsWith(file, beforeEnd, INDEX_ENTRY_SIGNATURE) ? beforeEnd : stated;
  if (!startsWith(file, actual, INDEX_ENTRY_SIGNATURE)) return null;
  return { offset: actual, size, count, shift: actual - stated, isSplit };
}

/** The zip64 end record's offset, or -1. */
function findEnd64(file: Source, endOffset: number): number {
  const locator = endOffset - LOCATOR_SIZE;
  if (!startsWith(file, locator, "PK\x06\x07")) return -1;
  const stated = readNumber(file.read(locator, LOCATOR_SIZE), { offset: 8, size: 8 });
  if (startsWith(file, stated, "PK\x06\x06")) return stated;
  return startsWith(file, locator - END64_SIZE, "PK\x06\x06") ? locator - END64_SIZE : -1;
}

function startsWith(file: Source, offset: number, signature: string): boolean {
  return offset >= 0 && offset < file.size() && spells(file.read(offset, signature.length), 0, signature);
}
