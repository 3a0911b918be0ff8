import { concat } from "../bytes/bytes.ts";
import type { Source } from "../bytes/source.ts";

/** Bytes that only come in order: about as many as are wanted, and none at the end. A call may write over the last. */
export type Stream = (wanted: number) => Uint8Array;

/** Holds on to no more than the last read needed. */
export function streamSource(next: Stream): Source {
  let held: Uint8Array = new Uint8Array(0);
  let end = 0;
  const read = (offset: number, length: number): Uint8Array => {
    held = held.subarray(offset - (end - held.length));
    while (end < offset + length) {
      const piece = next(offset + length - end);
      if (piece.length === 0) break;
      if (end + piece.length > offset) held = concat([held, piece.subarray(Math.max(offset - end, 0))]);
      end += piece.length;
    }
    return held.subarray(0, length);
  };
  return { read, size: () => Infinity };
}
