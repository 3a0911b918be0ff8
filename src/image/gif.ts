import * as gifenc from "gifenc/dist/gifenc.js";
import { type Frame, TICKS_PER_SECOND } from "../rom/animation.ts";
import type { Icon } from "../rom/icon.ts";
import type { Rom } from "../rom/rom.ts";
import { paint } from "./raster.ts";
import { checkPictureSize } from "./scale.ts";

interface GifFrame {
  readonly icon: Icon;
  centiseconds: number;
}

/** Browsers stretch any shorter delay to a tenth of a second. */
const SHORTEST_DELAY = 2;
const CLEAR_AFTERWARDS = 2;

/** The ROM's animation as a GIF, or its icon if it has none. */
export function encodeGif({ icon, animation }: Pick<Rom, "icon" | "animation">, size: number): Uint8Array {
  checkPictureSize(size, animation?.frames.length ?? 1);
  const gif = gifenc.GIFEncoder();
  const pixels = new Uint8Array(size * size);
  for (const frame of animation ? retime(animation.frames) : [{ icon, centiseconds: 0 }]) {
    paint(pixels, frame.icon, size, [...frame.icon.palette.keys()]);
    gif.writeFrame(pixels, size, size, {
      palette: frame.icon.palette.map(({ red, green, blue }, index) => (index === 0 ? [0, 0, 0] : [red, green, blue])),
      colorDepth: Math.ceil(Math.log2(frame.icon.palette.length)),
      transparent: true,
      dispose: CLEAR_AFTERWARDS,
      delay: frame.centiseconds * 10,
      repeat: animation?.loops ? 0 : -1,
    });
  }
  gif.finish();
  return gif.bytes();
}

/** A GIF counts in hundredths of a second. Each frame's end is rounded and not its length, so errors never add up. */
function retime(frames: readonly Frame[]): GifFrame[] {
  const timed: GifFrame[] = [];
  let ticks = 0;
  let shownUntil = 0;
  for (const [index, frame] of frames.entries()) {
    ticks += frame.ticks;
    const timeLeft = toCentiseconds(ticks) - shownUntil;
    // Above 50 frames a second, the earlier ones use up the time of some. The last one always shows.
    const isDropped = timeLeft <= 0 && index < frames.length - 1;
    if (isDropped) continue;
    const centiseconds = Math.max(timeLeft, SHORTEST_DELAY);
    timed.push({ icon: frame.icon, centiseconds });
    shownUntil += centiseconds;
  }
  // What the last frames ran over would come back with every loop.
  const overrun = shownUntil - toCentiseconds(ticks);
  for (let saved = 0; saved < overrun; saved++) saveOneCentisecond(timed);
  return timed;
}

function toCentiseconds(ticks: number): number {
  return Math.round((ticks * 100) / TICKS_PER_SECOND);
}

/** Takes it from the last frame that can spare it. If none can, the last frame but one gives way to the last. */
function saveOneCentisecond(frames: GifFrame[]): void {
  const longer = frames.findLast((frame) => frame.centiseconds > SHORTEST_DELAY);
  if (longer) {
    longer.centiseconds--;
  } else if (frames.length > 2) {
    frames.splice(-2, 1);
    frames.at(-1)!.centiseconds += SHORTEST_DELAY - 1;
  }
}
