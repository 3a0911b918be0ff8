import type { Icon, Rgb } from "../rom/icon.ts";
import { chunk, pngOf } from "./chunks.ts";
import { compressScanlines } from "./scanlines.ts";

const INDEXED_COLOUR = 3;

/** It needs no zlib, so every program can use it. `before` and `after` go around the picture's data. */
export function encodeIndexedPng(
  icon: Icon,
  size: number,
  before: readonly Uint8Array[],
  after: readonly Uint8Array[],
): Uint8Array {
  return pngOf(size, INDEXED_COLOUR, [
    chunk("PLTE", paletteBytes(icon.palette)),
    chunk("tRNS", new Uint8Array(1)),
    ...before,
    chunk("IDAT", compressScanlines(icon.indices, size)),
    ...after,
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
