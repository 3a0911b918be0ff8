import { constants } from "node:zlib";
import { PNG } from "pngjs";
import type { Icon } from "../rom/icon.ts";
import { rasterise } from "./raster.ts";
import { FILTER_NONE } from "./scanlines.ts";

/** An RGBA PNG. */
export function encodePng(icon: Icon, size: number): Uint8Array {
  const image = { width: size, height: size, data: Buffer.from(rasterise(icon, size).buffer) };
  // By default pngjs tries all five filters on each row. zlib's usual strategy finds the repeated rows without any.
  return PNG.sync.write(image as PNG, {
    filterType: FILTER_NONE,
    deflateStrategy: constants.Z_DEFAULT_STRATEGY,
    deflateLevel: 6,
    deflateChunkSize: 4096,
  });
}
