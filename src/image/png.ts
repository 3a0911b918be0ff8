import { PNG } from "pngjs";
import { type Icon, ICON_SIZE } from "../rom/icon.ts";
import { toRgba } from "./raster.ts";
import { FILTER_NONE } from "./scanlines.ts";

/** The icon as an RGBA PNG of `size` by `size` pixels. */
export function toPng(icon: Icon, size: number = ICON_SIZE): Uint8Array {
  const image = { width: size, height: size, data: Buffer.from(toRgba(icon, size).buffer) };
  // Deflate finds the repeated rows by itself; by default pngjs tries all five filters on each.
  return PNG.sync.write(image as PNG, {
    filterType: FILTER_NONE,
    deflateStrategy: 0,
    deflateLevel: 6,
    deflateChunkSize: 4096,
  });
}
