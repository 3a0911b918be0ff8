import { NdsThumbError } from "../errors.ts";
import { ICON_SIZE } from "../rom/icon.ts";

export const MAX_SIZE = 4096;
export const SIZE_RULE = `the size must be a whole number from 1 to ${MAX_SIZE}`;

/** 64 frames at 2048 px, or 16 at 4096: a gigabyte for whatever has to play it. */
const MAX_ANIMATION_PIXELS = 2 ** 28;

/** The size that a command line's digits give, or 0 if they give none. */
export function parsePictureSize(text: string): number {
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = "0123456789".indexOf(text.charAt(at));
    size = size * 10 + digit;
    if (digit < 0 || size > MAX_SIZE) return 0;
  }
  return size;
}

export function checkPictureSize(size: number, frameCount: number): void {
  if (!Number.isInteger(size) || size < 1 || size > MAX_SIZE) throw new NdsThumbError("invalid-argument", SIZE_RULE);
  if (frameCount * size * size > MAX_ANIMATION_PIXELS) {
    const largest = Math.floor(Math.sqrt(MAX_ANIMATION_PIXELS / frameCount));
    throw new NdsThumbError("too-large", `an animation of ${frameCount} frames can be ${largest} px at most`);
  }
}

/** How many output pixels each of the 32 source pixels becomes. An output pixel takes the one under its centre. */
export function spans(size: number): Uint32Array {
  const counts = new Uint32Array(ICON_SIZE);
  for (let pixel = 0; pixel < size; pixel++) {
    const source = Math.floor(((2 * pixel + 1) * ICON_SIZE) / (2 * size));
    counts[source] = counts[source]! + 1;
  }
  return counts;
}
