/** Telling a cached thumbnail of a ROM from any other, by its looks. */
import { PNG } from "pngjs";
import { readChunks } from "./read-chunks.ts";
import { MAX_SIZE, spans } from "./scale.ts";

const MAX_COLOURS = 16;
/** Red, green, blue and alpha. */
const PIXEL_SIZE = 4;

/** Whether it is a PNG of a DS icon at any size. */
export function isPictureOfIcon(png: Buffer): boolean {
  const picture = decodeSquare(png);
  const colours = new Set<number>();
  return picture !== null && isGrid(picture, colours) && areIconColours([...colours]);
}

/** One opaque colour may be a background, which takes the place of the transparent pixels and can be any. */
function areIconColours(colours: readonly number[]): boolean {
  const [background, ...others] = colours.filter((rgba) => !isDsColour(rgba));
  if (background === undefined) return true;
  return others.length === 0 && colours.length > 1 && colours.every((rgba) => (rgba & 0xff) === 0xff);
}

/** Null for anything but a square PNG of a size that we write. The header is checked first, as it may be a bomb's. */
export function decodeSquare(png: Buffer): PNG | null {
  const header = readChunks(png)[0]?.data;
  if (header?.length !== 13) return null;
  const [width, height, isInterlaced] = [header.readUInt32BE(0), header.readUInt32BE(4), header[12] !== 0];
  if (width !== height || width === 0 || width > MAX_SIZE || isInterlaced) return null;
  try {
    return PNG.sync.read(png);
  } catch {
    return null;
  }
}

/** Whether it is 32 by 32 blocks in at most 16 colours, which are added to `colours`. */
function isGrid({ width, data }: PNG, colours: Set<number>): boolean {
  // Below 32 px, some of an icon's pixels get no block.
  const blockSizes = Array.from(spans(width)).filter((size) => size > 0);
  const rowAt = (y: number): Buffer => data.subarray(y * width * PIXEL_SIZE, (y + 1) * width * PIXEL_SIZE);
  let top = 0;
  for (const height of blockSizes) {
    const row = rowAt(top);
    if (!isRowOfBlocks(row, blockSizes, colours)) return false;
    for (let y = top + 1; y < top + height; y++) {
      if (!rowAt(y).equals(row)) return false;
    }
    top += height;
  }
  return colours.size <= MAX_COLOURS;
}

/** Whether each block of the row has one colour, which is added to `colours`. */
function isRowOfBlocks(row: Buffer, blockSizes: readonly number[], colours: Set<number>): boolean {
  let left = 0;
  for (const width of blockSizes) {
    const colour = row.readUInt32BE(left * PIXEL_SIZE);
    for (let x = left + 1; x < left + width; x++) {
      if (row.readUInt32BE(x * PIXEL_SIZE) !== colour) return false;
    }
    colours.add(colour);
    left += width;
  }
  return true;
}

/** Clear, or opaque with five bits widened to eight in each channel. */
function isDsColour(rgba: number): boolean {
  return rgba === 0 || ((rgba & 0xff) === 0xff && (rgba & 0x07070700) === ((rgba >>> 5) & 0x07070700));
}
