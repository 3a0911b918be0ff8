import { pipeline, type Transform } from "node:stream";
import { createGunzip } from "node:zlib";
import type { Rom } from "../../rom/rom.ts";
import { errnoOf } from "../../system/errno.ts";
import { chunksOf, type Source, streamSource } from "../stream.ts";
import { damaged, holdsNoRom, readPacked } from "./entries.ts";

/** The unpacked bytes, made only as they are asked for. */
export async function* unpack(packed: Source, zlib: Transform): AsyncGenerator<Uint8Array> {
  try {
    // The pipeline's failures arrive through the stream that it returns.
    yield* pipeline(chunksOf(packed), zlib, () => undefined);
  } catch (error) {
    throw errnoOf(error).startsWith("Z_") ? damaged((error as Error).message) : error;
  }
}

export async function readGzip(packed: Source, expected: boolean): Promise<Rom> {
  const rom = await readPacked(streamSource(unpack(packed, createGunzip())), expected);
  if (!rom) throw holdsNoRom();
  return rom;
}
