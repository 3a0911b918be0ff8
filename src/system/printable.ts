import { hexDigits } from "../errors.ts";

/**
 * Bytes from a file name or a ROM as text that is safe on a terminal. Bytes that are not UTF-8, controls, and the
 * marks that reorder or break a line become `\xNN`.
 */
export function printableBytes(bytes: Uint8Array): string {
  let text = "";
  let at = 0;
  while (at < bytes.length) {
    const lead = bytes[at]!;
    const length = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const sequence = bytes.subarray(at, at + length);
    if (isSafe(decodeUtf8(sequence, length))) {
      text += new TextDecoder().decode(sequence);
      at += length;
    } else {
      text += `\\x${hexDigits(lead).padStart(2, "0")}`;
      at++;
    }
  }
  return text;
}

const LEAST_OF_LENGTH: readonly number[] = [0, 0, 0x80, 0x800, 0x10000];

/** The code point of one sequence, or -1 if it is malformed. */
function decodeUtf8(sequence: Uint8Array, length: number): number {
  const lead = sequence[0]!;
  if (length === 1) return lead < 0x80 ? lead : -1;
  if (sequence.length < length || lead > 0xf4) return -1;
  let point = lead & (0x7f >> length);
  for (let at = 1; at < length; at++) {
    if ((sequence[at]! & 0xc0) !== 0x80) return -1;
    point = (point << 6) | (sequence[at]! & 0x3f);
  }
  const surrogate = point >= 0xd800 && point <= 0xdfff;
  return point < LEAST_OF_LENGTH[length]! || point > 0x10ffff || surrogate ? -1 : point;
}

function isSafe(point: number): boolean {
  const control = point < 0x20 || (point >= 0x7f && point <= 0x9f);
  const reordersOrBreaks = (point >= 0x2028 && point <= 0x202e) || (point >= 0x2066 && point <= 0x2069);
  return !control && !reordersOrBreaks;
}
