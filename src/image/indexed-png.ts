import { concat } from "../bytes/bytes.ts";
import type { Icon, Rgb } from "../rom/icon.ts";
import { chunk, PNG_SIGNATURE, uint32 } from "./chunks.ts";
import { compressScanlines } from "./scanlines.ts";

const BIT_DEPTH = 8;
const INDEXED_COLOUR = 3;

/**
 * For what pngjs cannot do: the native program, the cache's text chunks and APNG.
 * The chunks `before` and `after` go around the picture's data.
 */
export function encodeIndexedPng(
  icon: Icon,
  size: number,
  before: readonly Uint8Array[],
  after: readonly Uint8Array[],
): Uint8Array {
  const format = new Uint8Array([BIT_DEPTH, INDEXED_COLOUR, 0, 0, 0]);
  return concat([
    PNG_SIGNATURE,
    chunk("IHDR", concat([uint32(size), uint32(size), format])),
    chunk("PLTE", paletteBytes(icon.palette)),
    chunk("tRNS", new Uint8Array(1)),
    ...before,
    chunk("IDAT", compressScanlines(icon.indices, size)),
    ...after,
    chunk("IEND", new Uint8Array(0)),
  ]);
}

/** Colour 0 stays black, so that transparent pixels decode as 0,0,0,0. */
function paletteBytes(palette: readonly Rgb[]): Uint8Array {
  const bytes = new Uint8Array(palette.length * 3);
  for (let index = 1; index < palette.length; index++) {
    const colour = palette[index]!;
    bytes[index * 3] = colour.red;
    bytes[index * 3 + 1] = colour.green;
    bytes[index * 3 + 2] = colour.blue;
  }
  return bytes;
}
