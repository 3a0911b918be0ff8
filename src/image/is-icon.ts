/** Telling a picture that we wrote from any other, so that only ours gets replaced. */
import { PNG } from "pngjs";
import { ICON_SIZE } from "../rom/icon.ts";
import { chunk, PNG_SIGNATURE } from "./chunks.ts";
import { readChunks } from "./read-chunks.ts";
import { MAX_ANIMATION_PIXELS, MAX_SIZE, spans } from "./scale.ts";

const MAX_COLOURS = 16;

/** Whether it is a PNG of a DS icon at any size, or an APNG whose every frame is one. */
export function isPictureOfIcon(png: Buffer): boolean {
  const chunks = readChunks(png);
  const frames = chunks.filter(({ type }) => type === "fdAT");
  const still = decodeSquare(png);
  if (!still || frames.length * still.width ** 2 > MAX_ANIMATION_PIXELS) return false;
  const colours = new Set<number>();
  // pngjs knows no APNG, so each frame is given to it as a PNG of its own.
  const head = chunks.filter(({ type }) => ["IHDR", "PLTE", "tRNS"].includes(type));
  const isFrameGrid = ({ data }: { data: Buffer }): boolean => {
    const parts = [...head, { type: "IDAT", data: data.subarray(4) }, { type: "IEND", data: new Uint8Array(0) }];
    const frame = decodeSquare(Buffer.concat([PNG_SIGNATURE, ...parts.map(({ type, data }) => chunk(type, data))]));
    return frame !== null && isGrid(frame, colours);
  };
  return isGrid(still, colours) && frames.every(isFrameGrid) && areIconColours([...colours]);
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

/** Whether it is 32 by 32 blocks in at most 16 colours, which are added to `seen`. */
function isGrid({ width, data }: PNG, seen: Set<number>): boolean {
  const counts = spans(width);
  const colours = new Set<number>();
  let at = 0;
  for (let y = 0; y < ICON_SIZE; y++) {
    if (counts[y] === 0) continue;
    const row = data.subarray(at, at + 4 * width);
    for (const count of counts.filter(Boolean)) {
      const colour = data.readUInt32BE(at);
      for (const end = at + 4 * count; at < end; at += 4) if (data.readUInt32BE(at) !== colour) return false;
      colours.add(colour);
    }
    for (let copy = 1; copy < counts[y]!; copy++) if (!row.equals(data.subarray(at, (at += row.length)))) return false;
  }
  for (const colour of colours) seen.add(colour);
  return colours.size <= MAX_COLOURS;
}

/** Clear, or opaque with five bits widened to eight in each channel. */
function isDsColour(rgba: number): boolean {
  return rgba === 0 || ((rgba & 0xff) === 0xff && (rgba & 0x07070700) === ((rgba >>> 5) & 0x07070700));
}
