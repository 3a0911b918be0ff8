/** RFC 1952. A file may have several members, and anything after the last. */
import { spells } from "../../rom/bytes.ts";
import { crc32 } from "../../rom/crc.ts";
import { readNumber } from "../../rom/layout.ts";
import type { Source } from "../../rom/source.ts";
import type { Stream } from "../stream.ts";
import { cutShort, failsCrc } from "./errors.ts";
import { Inflater } from "./inflate.ts";
import { checkEntryCount, MAX_VERIFIED } from "./candidates.ts";

const FLAG = { headerCrc: 2, extra: 4, name: 8, comment: 16 } as const;
const HEADER_SIZE = 10;
const TRAILER_SIZE = 8;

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
      if (checked && numberAt(file, end, 4) !== crc) throw failsCrc();
      checkEntryCount(++count);
      member = openMember(file, end + TRAILER_SIZE);
      crc = 0;
    }
    return new Uint8Array(0);
  };
}

export function verifyGzip(file: Source): void {
  if (file.read(MAX_VERIFIED, 1).length > 0) return;
  const next = gunzip(file, true);
  for (let left = MAX_VERIFIED; left > 0;) {
    const length = next(left).length;
    left = length === 0 ? 0 : left - length;
  }
}

function openMember(file: Source, offset: number): Inflater | null {
  const header = file.read(offset, HEADER_SIZE);
  if (!spells(header, 0, "\x1f\x8b\x08")) return null;
  const flags = readNumber(header, { offset: 3, size: 1 });
  let at = offset + HEADER_SIZE;
  if (flags & FLAG.extra) at += 2 + numberAt(file, at, 2);
  if (flags & FLAG.name) at = afterText(file, at);
  if (flags & FLAG.comment) at = afterText(file, at);
  return new Inflater(file, flags & FLAG.headerCrc ? at + 2 : at);
}

function numberAt(file: Source, offset: number, size: number): number {
  const bytes = file.read(offset, size);
  if (bytes.length < size) throw cutShort();
  return readNumber(bytes, { offset: 0, size });
}

function afterText(file: Source, offset: number): number {
  for (let from = offset; ; from += 1024) {
    const text = file.read(from, 1024);
    if (text.length === 0) throw cutShort();
    for (let at = 0; at < text.length; at++) {
      if (text[at] === 0) return from + at + 1;
    }
  }
}
