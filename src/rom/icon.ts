import { type Field, readNumber } from "../bytes/fields.ts";

export interface Rgb {
  readonly red: number;
  readonly green: number;
  readonly blue: number;
}

export interface Icon {
  /** 32×32 palette indices, row by row. Index 0 is transparent. */
  readonly indices: Uint8Array;
  readonly palette: readonly Rgb[];
}

export const ICON_SIZE = 32;
const TILE_SIZE = 8;

/** Decodes 4×4 tiles of 8×8 pixels, two pixels a byte. The caller has checked that both fields are whole. */
export function parseIcon(banner: Uint8Array, bitmap: Field, palette: Field): Icon {
  const indices = new Uint8Array(ICON_SIZE * ICON_SIZE);
  let at = bitmap.offset;
  for (let top = 0; top < ICON_SIZE; top += TILE_SIZE) {
    for (let left = 0; left < ICON_SIZE; left += TILE_SIZE) {
      for (let y = top; y < top + TILE_SIZE; y++) {
        for (let x = left; x < left + TILE_SIZE; x += 2) {
          const pair = banner[at++]!;
          indices[y * ICON_SIZE + x] = pair & 0x0f;
          indices[y * ICON_SIZE + x + 1] = pair >> 4;
        }
      }
    }
  }
  return { indices, palette: parsePalette(banner, palette) };
}

function parsePalette(banner: Uint8Array, palette: Field): Rgb[] {
  const colours: Rgb[] = [];
  for (let offset = palette.offset; offset < palette.offset + palette.size; offset += 2) {
    const bgr555 = readNumber(banner, { offset, size: 2 });
    colours.push({ red: widen(bgr555), green: widen(bgr555 >> 5), blue: widen(bgr555 >> 10) });
  }
  return colours;
}

/** The low five bits as eight, so that white is 255 and not 248. */
function widen(bits: number): number {
  const level = bits & 0x1f;
  return (level << 3) | (level >> 2);
}

export function flip(icon: Icon, leftRight: boolean, topBottom: boolean): Icon {
  if (!leftRight && !topBottom) return icon;
  const indices = new Uint8Array(ICON_SIZE * ICON_SIZE);
  for (let y = 0; y < ICON_SIZE; y++) {
    const row = (topBottom ? ICON_SIZE - 1 - y : y) * ICON_SIZE;
    for (let x = 0; x < ICON_SIZE; x++) {
      indices[y * ICON_SIZE + x] = icon.indices[row + (leftRight ? ICON_SIZE - 1 - x : x)]!;
    }
  }
  return { indices, palette: icon.palette };
}

/** A pixel's colour, or null where it is transparent. */
export function colourAt(icon: Icon, pixel: number): Rgb | null {
  const index = icon.indices[pixel]!;
  return index === 0 ? null : icon.palette[index]!;
}

export function packRgb(colour: Rgb): number {
  return (colour.red << 16) | (colour.green << 8) | colour.blue;
}
