import { type Icon, ICON_SIZE } from "../rom/icon.ts";
import { checkPictureSize, spans } from "./scale.ts";

/** Fills `pixels` with the icon at `size`, each pixel with the value for its index, and returns it. */
export function paint<Pixels extends Uint8Array | Uint32Array>(
  pixels: Pixels,
  { indices }: Icon,
  size: number,
  values: ArrayLike<number>,
): Pixels {
  const counts = spans(size);
  let at = 0;
  for (let y = 0; y < ICON_SIZE; y++) {
    if (counts[y] === 0) continue;
    const row = at;
    for (let x = 0; x < ICON_SIZE; x++) {
      const value = values[indices[y * ICON_SIZE + x]!]!;
      for (const end = at + counts[x]!; at < end; at++) pixels[at] = value;
    }
    for (let copy = 1; copy < counts[y]!; copy++, at += size) pixels.copyWithin(at, row, row + size);
  }
  return pixels;
}

/** RGBA, row by row. Transparent is 0,0,0,0. */
export function rasterise(icon: Icon, size: number): Uint8Array {
  checkPictureSize(size, 1);
  const colours = new Uint32Array(icon.palette.length);
  const channels = new Uint8Array(colours.buffer);
  icon.palette.forEach(({ red, green, blue }, index) => {
    if (index > 0) channels.set([red, green, blue, 255], index * 4);
  });
  return new Uint8Array(paint(new Uint32Array(size * size), icon, size, colours).buffer);
}
