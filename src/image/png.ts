import { deflateSync } from "node:zlib";
import type { Icon } from "../rom/icon.ts";
import { chunk, pngOf } from "./chunks.ts";
import { rasterise } from "./raster.ts";

const RGBA = 6;

/** An RGBA PNG. Loading pngjs just to frame these rows would add a twentieth to the time of one icon. */
export function encodePng(icon: Icon, size: number): Uint8Array {
  const pixels = rasterise(icon, size);
  const rowSize = 4 * size;
  // Each row starts with a 0, for no filter: deflate finds the repeated rows by itself.
  const rows = new Uint8Array(size * (rowSize + 1));
  for (let y = 0; y < size; y++) rows.set(pixels.subarray(y * rowSize, (y + 1) * rowSize), y * (rowSize + 1) + 1);
  return Buffer.from(pngOf(size, RGBA, [chunk("IDAT", deflateSync(rows, { chunkSize: 4096 }))]));
}
