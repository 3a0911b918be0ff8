import { PNG } from "pngjs";
import type { Icon } from "../rom/icon.ts";
import { rasterise } from "./raster.ts";
import { FILTER_NONE } from "./scanlines.ts";

export function encodePng(icon: Icon, size: number): Uint8Array {
  const image = { width: size, height: size, data: Buffer.from(rasterise(icon, size).buffer) };
  // Deflate finds the repeated rows by itself; by default pngjs tries all five filters on each.
  return PNG.sync.write(image as PNG, {
    filterType: FILTER_NONE,
    deflateStrategy: 0,
    deflateLevel: 6,
    deflateChunkSize: 4096,
  });
}
