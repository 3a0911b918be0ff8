import { PNG_SIGNATURE } from "./chunks.ts";

/** Length, type and CRC. */
const CHUNK_FRAME = 12;

/** The chunks of a whole PNG before its end mark; none if it is cut short or is no PNG. */
export function readChunks(png: Buffer): { type: string; data: Buffer }[] {
  if (!png.subarray(0, PNG_SIGNATURE.length).equals(PNG_SIGNATURE)) return [];
  const chunks = [];
  for (let at = PNG_SIGNATURE.length; at + CHUNK_FRAME <= png.length; at += CHUNK_FRAME + png.readUInt32BE(at)) {
    const type = png.toString("latin1", at + 4, at + 8);
    if (type === "IEND") return chunks;
    chunks.push({ type, data: png.subarray(at + 8, at + 8 + png.readUInt32BE(at)) });
  }
  return [];
}
