import { BANNER_SIZE, START_SIZE } from "../rom/layout.ts";
import { locateBanner, notARom } from "../rom/locate.ts";
import { parseRom, type Rom } from "../rom/rom.ts";
import { readAt } from "../system/file.ts";

/** Bytes that may only come in order: a read never starts before an earlier one. */
export interface Source {
  read(offset: number, length: number): Promise<Uint8Array>;
  close(): Promise<unknown>;
}

/** How far to unpack on a mere suspicion: that a file is damaged, or that it might be a ROM. */
export const SUSPICION_LIMIT = 8 * 1024 * 1024;
const CHUNK_SIZE = 64 * 1024;

/** Holds on to no more than the last read needed. */
export function streamSource(chunks: AsyncIterable<Uint8Array>): Source {
  const iterator = chunks[Symbol.asyncIterator]();
  let held: Uint8Array = new Uint8Array(0);
  let heldAt = 0;
  return {
    async read(offset, length) {
      while (heldAt + held.length < offset + length) {
        const next = await iterator.next();
        if (next.done) break;
        const passed = Math.min(Math.max(offset - heldAt, 0), held.length);
        held = passed === held.length ? next.value : Buffer.concat([held.subarray(passed), next.value]);
        heldAt += passed;
      }
      return held.subarray(offset - heldAt, offset - heldAt + length);
    },
    close: async () => iterator.return?.(),
  };
}

/** Part of an open file. */
export function fileSource(fd: number, start: number = 0, size: number = Infinity): Source {
  return {
    read: async (offset, length) => readAt(fd, start + offset, Math.max(Math.min(length, size - offset), 0)),
    close: async () => undefined,
  };
}

export async function* chunksOf(source: Source): AsyncGenerator<Uint8Array> {
  for (let offset = 0; ; offset += CHUNK_SIZE) {
    const chunk = await source.read(offset, CHUNK_SIZE);
    if (chunk.length > 0) yield chunk;
    if (chunk.length < CHUNK_SIZE) return;
  }
}

/**
 * Reads as far as the banner. Any file holds some number where a ROM has its banner offset, so without a sound
 * header that number is followed far only if the file is `expected` to be a ROM.
 */
export async function readSource(source: Source, expected: boolean): Promise<Rom> {
  const start = await source.read(0, START_SIZE);
  const place = locateBanner(start);
  if (!expected && place.kind === "stale-rom" && place.bannerOffset > SUSPICION_LIMIT) throw notARom();
  return parseRom({ start, place, banner: await source.read(place.bannerOffset, BANNER_SIZE) });
}
