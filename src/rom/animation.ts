import { nth, readNumber } from "../bytes/fields.ts";
import { colourAt, flip, type Icon, packRgb, parseIcon } from "./icon.ts";
import { BANNER } from "./layout.ts";

export interface Frame {
  readonly icon: Icon;
  /** How long the frame shows, in sixtieths of a second. */
  readonly ticks: number;
}

export interface Animation {
  readonly frames: readonly Frame[];
  /** False when it plays once and holds the last frame. */
  readonly loops: boolean;
}

export const TICKS_PER_SECOND = 60;

const TOKEN_COUNT = 64;
const HOLD_LAST_FRAME = 0x0100;
const TOKEN = {
  ticks: { bit: 0, width: 8 },
  bitmap: { bit: 8, width: 3 },
  palette: { bit: 11, width: 3 },
  flipLeftRight: { bit: 14, width: 1 },
  flipTopBottom: { bit: 15, width: 1 },
} as const;

function bits(token: number, field: { readonly bit: number; readonly width: number }): number {
  return (token >> field.bit) & ((1 << field.width) - 1);
}

/** The frames that the tokens list. The caller has checked that the banner is a whole DSi one. */
export function parseAnimation(banner: Uint8Array): Animation {
  const frames: Frame[] = [];
  for (let index = 0; index < TOKEN_COUNT; index++) {
    const token = readNumber(banner, nth(BANNER.token, index));
    const ticks = bits(token, TOKEN.ticks);
    if (ticks === 0) return { frames, loops: token !== HOLD_LAST_FRAME };
    const bitmap = nth(BANNER.frameBitmap, bits(token, TOKEN.bitmap));
    const palette = nth(BANNER.framePalette, bits(token, TOKEN.palette));
    const upright = parseIcon(banner, bitmap, palette);
    const icon = flip(upright, bits(token, TOKEN.flipLeftRight) === 1, bits(token, TOKEN.flipTopBottom) === 1);
    frames.push({ icon, ticks });
  }
  return { frames, loops: true };
}

/** Whether any two frames look different. Many DSi banners list a single picture. */
export function moves(animation: Animation): boolean {
  return animation.frames.some((frame) => !looksTheSame(frame.icon, animation.frames[0]!.icon));
}

function looksTheSame(one: Icon, other: Icon): boolean {
  for (let pixel = 0; pixel < one.indices.length; pixel++) {
    if (appearance(one, pixel) !== appearance(other, pixel)) return false;
  }
  return true;
}

function appearance(icon: Icon, pixel: number): number {
  const colour = colourAt(icon, pixel);
  return colour === null ? -1 : packRgb(colour);
}
