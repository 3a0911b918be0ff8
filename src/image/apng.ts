import { type Frame, TICKS_PER_SECOND } from "../rom/animation.ts";
import { NdsThumbError } from "../errors.ts";
import { type Icon, packRgb, type Rgb } from "../rom/icon.ts";
import type { Rom } from "../rom/rom.ts";
import { chunk, uint32 } from "./chunks.ts";
import { encodeIndexedPng } from "./indexed-png.ts";
import { encodePng } from "./png.ts";
import { VALUE_COUNT } from "./run-deflater.ts";
import { checkPictureSize } from "./scale.ts";
import { compressScanlines } from "./scanlines.ts";

/** A viewer that cannot animate shows the static icon. With no animation, it is a plain PNG. */
export function encodeApng({ icon, animation }: Pick<Rom, "icon" | "animation">, size: number): Uint8Array {
  if (animation === null) return encodePng(icon, size);
  checkPictureSize(size, animation.frames.length);
  const toShared = sharedPalette();
  const still = toShared(icon);
  // https://www.w3.org/TR/png-3/#apng-frame-based-animation
  const control = chunk("acTL", Buffer.concat([uint32(animation.frames.length), uint32(animation.loops ? 0 : 1)]));
  const frames = animation.frames.flatMap((frame, index) => [
    frameControl(2 * index, frame, size),
    chunk("fdAT", Buffer.concat([uint32(2 * index + 1), compressScanlines(toShared(frame.icon).indices, size)])),
  ]);
  return encodeIndexedPng(still, size, [control], frames);
}

/** A whole frame at the origin that replaces the one before, transparent pixels too. */
function frameControl(sequence: number, frame: Frame, size: number): Uint8Array {
  const delay = uint32((frame.ticks << 16) | TICKS_PER_SECOND);
  const keepAndReplace = new Uint8Array(2);
  return chunk("fcTL", Buffer.concat([...[sequence, size, size, 0, 0].map(uint32), delay, keepAndReplace]));
}

/** A PNG has one palette. Nine of the DS's, with 15 opaque colours each, fit in it; it grows as icons are moved to it. */
function sharedPalette(): (icon: Icon) => Icon {
  const palette: Rgb[] = [{ red: 0, green: 0, blue: 0 }];
  const places = new Map<number, number>();
  const placeOf = (colour: Rgb): number => {
    if (!places.has(packRgb(colour))) places.set(packRgb(colour), palette.push(colour) - 1);
    if (palette.length > VALUE_COUNT) throw new NdsThumbError("invalid-argument", "more colours than a banner holds");
    return places.get(packRgb(colour))!;
  };
  return (icon) => {
    const moved = icon.palette.map((colour, index) => (index === 0 ? 0 : placeOf(colour)));
    return { palette, indices: icon.indices.map((index) => moved[index]!) };
  };
}
