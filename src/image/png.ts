import { PNG } from "pngjs";
import { type Icon, ICON_SIZE } from "../rom/icon.ts";
import { toRgba } from "./raster.ts";
import { FILTER_UP } from "./scanlines.ts";

/** The icon as an RGBA PNG of `size` by `size` pixels. */
export function toPng(icon: Icon, size: number = ICON_SIZE): Uint8Array {
  const image = { width: size, height: size, data: Buffer.from(toRgba(icon, size).buffer) };
  // Scaled rows repeat, which Up turns into zeros; by default pngjs tries all five filters on every row.
  return PNG.sync.write(image as PNG, { filterType: FILTER_UP, deflateStrategy: 0, deflateLevel: 6 });
}
