/** A zip's entries. PKWARE's APPNOTE, 4.3.7, 4.3.12 and 4.5. */
import { spells } from "../../bytes/bytes.ts";
import { crc32 } from "../../bytes/crc.ts";
import { type Field, readNumber } from "../../bytes/fields.ts";
import { partOf, type Source } from "../../bytes/source.ts";
import { streamSource } from "../stream.ts";
import { checkEntryCount, type ArchiveEntry, MAX_VERIFIED, CandidateList } from "./candidates.ts";
import { decodeName } from "./entry-name.ts";
import { damaged, entryIsMisplaced, failsCrc, split, tooLarge, unsupported } from "./errors.ts";
import { ZIP } from "./formats.ts";
import { Inflater } from "./inflate.ts";
import { INDEX_ENTRY_SIGNATURE, type ZipIndex } from "./zip-index.ts";

const RECORD_SIZE = 46;
const RECORD = {
  flags: { offset: 8, size: 2 },
  method: { offset: 10, size: 2 },
  crc: { offset: 16, size: 4 },
  packedSize: { offset: 20, size: 4 },
  size: { offset: 24, size: 4 },
  nameSize: { offset: 28, size: 2 },
  extraSize: { offset: 30, size: 2 },
  commentSize: { offset: 32, size: 2 },
  offset: { offset: 42, size: 4 },
} as const;

export const LOCAL_SIZE = 30;
export const LOCAL = {
  flags: { offset: 6, size: 2 },
  method: { offset: 8, size: 2 },
  packedSize: { offset: 18, size: 4 },
  size: { offset: 22, size: 4 },
  nameSize: { offset: 26, size: 2 },
  extraSize: { offset: 28, size: 2 },
} as const;

const EXTRA_HEADER_SIZE = 4;
const EXTRA_HEADER = { id: 0, dataSize: 2 } as const;
const NO_BYTES = new Uint8Array(0);
export const ALL_ONES = 0xffffffff;
export const WIDE_SIZE = 8;

const STORED = 0;
const DEFLATED = 8;
export const ENCRYPTED = 1;
export const ZIP64_FIELD = 0x0001;
export const UNICODE_PATH_FIELD = 0x7075;
const MAX_INDEX_SIZE = 64 * 1024 * 1024;
const PIECE = 0x10000;

export function listZip(file: Source, index: ZipIndex): CandidateList {
  if (index.isSplit) throw split();
  checkEntryCount(index.count);
  if (index.size > MAX_INDEX_SIZE) throw tooLarge("64 MiB of index");
  const list = new CandidateList();
  const records = partOf(file, index.offset, index.size);
  let ahead: Uint8Array = new Uint8Array(0);
  // By the size, because some tools let the count overflow.
  for (let at = 0; at < index.size;) {
    let size = recordSize(ahead);
    // One read brings many records. A second is needed only for a record that is larger than a piece.
    if (ahead.length < size) {
      ahead = records.read(at, PIECE);
      size = recordSize(ahead);
    }
    if (ahead.length < size) ahead = records.read(at, size);
    if (ahead.length < size || !spells(ahead, 0, INDEX_ENTRY_SIGNATURE)) throw damaged("its index is invalid");
    list.add(toEntry(file, ahead.slice(0, size), index.shift));
    ahead = ahead.subarray(size);
    at += size;
  }
  return list;
}

function recordSize(record: Uint8Array): number {
  const rest = readNumber(record, RECORD.extraSize) + readNumber(record, RECORD.commentSize);
  return RECORD_SIZE + readNumber(record, RECORD.nameSize) + rest;
}

function toEntry(file: Source, record: Uint8Array, shift: number): ArchiveEntry {
  const nameEnd = RECORD_SIZE + readNumber(record, RECORD.nameSize);
  const extra = record.subarray(nameEnd, nameEnd + readNumber(record, RECORD.extraSize));
  let wideFieldsRead = 0;
  // A field that is all ones has its value in the zip64 record. The order of these three is that record's.
  const wide = (field: Field): number => {
    const value = readNumber(record, field);
    if (value !== ALL_ONES) return value;
    const wideField = { offset: WIDE_SIZE * wideFieldsRead, size: WIDE_SIZE };
    wideFieldsRead++;
    return readNumber(extraField(extra, ZIP64_FIELD), wideField);
  };
  const size = wide(RECORD.size);
  const packedSize = wide(RECORD.packedSize);
  const offset = wide(RECORD.offset) + shift;
  const open = (): Source => unpack(packedData(file, offset, packedSize), readNumber(record, RECORD.method));
  return {
    name: decodeName(record.subarray(RECORD_SIZE, nameEnd), extraField(extra, UNICODE_PATH_FIELD)),
    size,
    bytesBefore: 0,
    encrypted: (readNumber(record, RECORD.flags) & ENCRYPTED) !== 0,
    open,
    verify: () => {
      if (size <= MAX_VERIFIED) verify(open(), size, readNumber(record, RECORD.crc));
    },
  };
}

export function extraField(extra: Uint8Array, id: number): Uint8Array {
  let at = 0;
  while (at + EXTRA_HEADER_SIZE <= extra.length) {
    const start = at + EXTRA_HEADER_SIZE;
    const end = start + uint16At(extra, at + EXTRA_HEADER.dataSize);
    if (uint16At(extra, at + EXTRA_HEADER.id) === id) return extra.subarray(start, end);
    at = end;
  }
  return NO_BYTES;
}

/** In place of `readNumber`, because the native program would make a `Field` for each call, for every entry of a zip. */
function uint16At(bytes: Uint8Array, offset: number): number {
  return bytes[offset]! | (bytes[offset + 1]! << 8);
}

function packedData(file: Source, offset: number, size: number): Source {
  const isInFile = offset >= 0 && offset < file.size();
  const local = isInFile ? file.read(offset, LOCAL_SIZE) : new Uint8Array(0);
  if (!spells(local, 0, ZIP.signature)) throw entryIsMisplaced();
  return partOf(file, offset + localHeaderSize(local), size);
}

/** With its name and extra fields. `start` is its first LOCAL_SIZE bytes. */
export function localHeaderSize(start: Uint8Array): number {
  return LOCAL_SIZE + readNumber(start, LOCAL.nameSize) + readNumber(start, LOCAL.extraSize);
}

export function unpack(packed: Source, method: number): Source {
  if (method === STORED) return packed;
  if (method !== DEFLATED) throw unsupported(`zip method ${method} is neither stored nor deflated`);
  const inflater = new Inflater(packed, 0);
  return streamSource((wanted) => inflater.next(wanted));
}

function verify(source: Source, size: number, storedCrc: number): void {
  let crc = 0;
  for (let at = 0; at < size; at += PIECE) crc = crc32(source.read(at, Math.min(PIECE, size - at)), crc);
  if (crc !== storedCrc) throw failsCrc();
}
