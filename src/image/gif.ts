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

/** Rounds each frame's end and not its length, so that errors never add up. Above 50 a second, some frames must go. */
function retime(frames: readonly Frame[]): GifFrame[] {
  const timed: GifFrame[] = [];
  let ticks = 0;
  let shown = 0;
  let due = 0;
  frames.forEach((frame, index) => {
    ticks += frame.ticks;
    due = Math.round((ticks * 100) / TICKS_PER_SECOND);
    if (due <= shown && index < frames.length - 1) return;
    const centiseconds = Math.max(due - shown, SHORTEST_DELAY);
    timed.push({ icon: frame.icon, centiseconds });
    shown += centiseconds;
  });
  // What the last frames ran over would come back with every loop.
  for (; shown > due; shown--) {
    const roomy = timed.findLast((frame) => frame.centiseconds > SHORTEST_DELAY);
    if (roomy) {
      roomy.centiseconds--;
    } else if (timed.length > 2) {
      timed.splice(-2, 1);
      timed.at(-1)!.centiseconds += SHORTEST_DELAY - 1;
    }
  }
  return timed;
}
