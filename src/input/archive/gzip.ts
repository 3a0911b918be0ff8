/** RFC 1952. A file may have several members, and anything after the last. */
import { spells } from "../../bytes/bytes.ts";
import { crc32 } from "../../bytes/crc.ts";
import { readNumber } from "../../bytes/fields.ts";
import type { Source } from "../../bytes/source.ts";
import type { Stream } from "../stream.ts";
import { checkEntryCount, MAX_VERIFIED } from "./candidates.ts";
import { cutShort, failsCrc } from "./errors.ts";
import { Inflater } from "./inflate.ts";

const FLAGS = { offset: 3, size: 1 } as const;
const FLAG = { headerCrc: 2, extra: 4, name: 8, comment: 16 } as const;
const HEADER_SIZE = 10;
const HEADER_CRC_SIZE = 2;
const EXTRA_LENGTH_SIZE = 2;
/** The trailer starts with the CRC. */
const TRAILER_SIZE = 8;
const CRC_SIZE = 4;
const TEXT_PIECE = 1024;

/** `checked`: hold each member to its CRC, which doubles the time. */
export function gunzip(file: Source, checked: boolean): Stream {
  let member: Inflater | null = openMember(file, 0);
  let count = 1;
  let crc = 0;
  return (wanted) => {
    while (member !== null) {
      const piece = member.next(wanted);
      if (checked) crc = crc32(piece, crc);
      if (piece.length > 0) return piece;
      const end = member.endOffset();
      if (checked && numberAt(file, end, CRC_SIZE) !== crc) throw failsCrc();
      count++;
      checkEntryCount(count);
      member = openMember(file, end + TRAILER_SIZE);
      crc = 0;
    }
    return new Uint8Array(0);
  };
}

export function verifyGzip(file: Source): void {
  if (file.read(MAX_VERIFIED, 1).length > 0) return;
  const next = gunzip(file, true);
  let left = MAX_VERIFIED;
  while (left > 0) {
    const length = next(left).length;
    if (length === 0) return;
    left -= length;
  }
}

function openMember(file: Source, offset: number): Inflater | null {
  const header = file.read(offset, HEADER_SIZE);
  if (!spells(header, 0, "\x1f\x8b\x08")) return null;
  const flags = readNumber(header, FLAGS);
  let at = offset + HEADER_SIZE;
  if (flags & FLAG.extra) at += EXTRA_LENGTH_SIZE + numberAt(file, at, EXTRA_LENGTH_SIZE);
  if (flags & FLAG.name) at = afterText(file, at);
  if (flags & FLAG.comment) at = afterText(file, at);
  if (flags & FLAG.headerCrc) at += HEADER_CRC_SIZE;
  return new Inflater(file, at);
}

function numberAt(file: Source, offset: number, size: number): number {
  const bytes = file.read(offset, size);
  if (bytes.length < size) throw cutShort();
  return readNumber(bytes, { offset: 0, size });
}

function afterText(file: Source, offset: number): number {
  for (let from = offset; ; from += TEXT_PIECE) {
    const text = file.read(from, TEXT_PIECE);
    if (text.length === 0) throw cutShort();
    for (let at = 0; at < text.length; at++) {
      if (text[at] === 0) return from + at + 1;
    }
  }
}
