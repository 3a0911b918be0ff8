import { type Icon, ICON_SIZE } from "../rom/icon.ts";
import { checkSize, spans } from "./scale.ts";

/** Fills `pixels` with the icon at `size`, one element a pixel, and returns it. */
export function paint<Pixels extends Uint8Array | Uint32Array>(
  pixels: Pixels,
  size: number,
  valueAt: (sourcePixel: number) => number,
): Pixels {
  const counts = spans(size);
  let at = 0;
  counts.forEach((height, y) => {
    if (height === 0) return;
    const row = at;
    counts.forEach((width, x) => pixels.fill(valueAt(y * ICON_SIZE + x), at, (at += width)));
    for (let copy = 1; copy < height; copy++, at += size) pixels.copyWithin(at, row, row + size);
  });
  return pixels;
}

/** The icon as `size` by `size` pixels of red, green, blue and alpha, row by row. Transparent is 0,0,0,0. */
export function toRgba(icon: Icon, size: number = ICON_SIZE): Uint8Array {
  checkSize(size, 1);
  const colours = new Uint32Array(icon.palette.length);
  const channels = new Uint8Array(colours.buffer);
  icon.palette.forEach(({ red, green, blue }, index) => {
    if (index > 0) channels.set([red, green, blue, 255], index * 4);
  });
  return new Uint8Array(paint(new Uint32Array(size * size), size, (pixel) => colours[icon.indices[pixel]!]!).buffer);
}
