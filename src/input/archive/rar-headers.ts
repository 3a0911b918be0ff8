/** What a rar's headers say that explains a tool's failure. The tools themselves tell these badly or not at all. */
import { readNumber } from "../../bytes/fields.ts";
import type { Source } from "../../bytes/source.ts";

export interface RarTraits {
  readonly isSplit: boolean;
  /** bsdtar unpacks a solid rar 5, but no solid one of an earlier version. */
  readonly isOldSolid: boolean;
  readonly isEncrypted: boolean;
}

/** Enough for the first two headers. */
const HEADERS_REACH = 0x1000;

/** It is the signature's last byte before rar 5, and 0 there. */
const VERSION = { offset: 6, size: 1 } as const;
const OLD_FLAGS = { offset: 10, size: 1 } as const;
const OLD_FLAG = { split: 1, solid: 8 } as const;

const SIGNATURE_SIZE = 8;
const CRC_SIZE = 4;
const HEADER_TYPE = { main: 1, file: 2 } as const;
const HAS_EXTRA_AREA = 1;
const IS_SPLIT = 1;
const ENCRYPTION_RECORD = 1;

/** In a number, each byte holds seven bits, lowest first, and its top bit says that more follow. */
const NUMBER_BASE = 128;
const MAX_NUMBER_SIZE = 8;

export function rarTraits(file: Source): RarTraits {
  const bytes = file.read(0, HEADERS_REACH);
  if (readNumber(bytes, VERSION) === 0) {
    const flags = readNumber(bytes, OLD_FLAGS);
    return { isSplit: (flags & OLD_FLAG.split) !== 0, isOldSolid: (flags & OLD_FLAG.solid) !== 0, isEncrypted: false };
  }
  const main = readHeader(bytes, SIGNATURE_SIZE);
  const next = readHeader(bytes, main.end);
  const archiveFlags = new NumberReader(bytes, main.fieldsOffset).next();
  return {
    isSplit: main.type === HEADER_TYPE.main && (archiveFlags & IS_SPLIT) !== 0,
    isOldSolid: false,
    isEncrypted: next.type === HEADER_TYPE.file && firstRecordType(bytes, next) === ENCRYPTION_RECORD,
  };
}

interface Rar5Header {
  readonly type: number;
  /** Where the numbers go on, after those that are read here. */
  readonly fieldsOffset: number;
  /** The extra area is the header's last part. */
  readonly extraSize: number;
  readonly end: number;
}

/** After a CRC, a header of rar 5 is a row of numbers. */
function readHeader(bytes: Uint8Array, offset: number): Rar5Header {
  const numbers = new NumberReader(bytes, offset + CRC_SIZE);
  const size = numbers.next();
  const end = numbers.offset + size;
  const type = numbers.next();
  const flags = numbers.next();
  const extraSize = (flags & HAS_EXTRA_AREA) !== 0 ? numbers.next() : 0;
  return { type, fieldsOffset: numbers.offset, extraSize, end };
}

/** A record of the extra area starts with its size, and then its type. 0 if there is none. */
function firstRecordType(bytes: Uint8Array, header: Rar5Header): number {
  if (header.extraSize === 0) return 0;
  const numbers = new NumberReader(bytes, Math.max(header.end - header.extraSize, 0));
  numbers.next();
  return numbers.next();
}

class NumberReader {
  private readonly bytes: Uint8Array;
  offset: number;

  constructor(bytes: Uint8Array, offset: number) {
    this.bytes = bytes;
    this.offset = offset;
  }

  next(): number {
    let value = 0;
    for (let place = 0; place < MAX_NUMBER_SIZE; place++) {
      const byte = readNumber(this.bytes, { offset: this.offset, size: 1 });
      this.offset++;
      value += (byte % NUMBER_BASE) * NUMBER_BASE ** place;
      if (byte < NUMBER_BASE) break;
    }
    return value;
  }
}
