import { chunk, PNG_SIGNATURE } from "../image/chunks.ts";

/** Length, type and CRC. */
const CHUNK_FRAME = 12;

export function textChunk(key: string, value: string): Uint8Array {
  return chunk("tEXt", Buffer.from(`${key}\0${value}`, "latin1"));
}

/** The `tEXt` chunks of a whole PNG; none if it is cut short or is no PNG. */
export function readPngText(png: Buffer): Map<string, string> {
  const text = new Map<string, string>();
  if (!png.subarray(0, PNG_SIGNATURE.length).equals(PNG_SIGNATURE)) return text;
  for (let at = PNG_SIGNATURE.length; at + CHUNK_FRAME <= png.length; at += CHUNK_FRAME + png.readUInt32BE(at)) {
    const type = png.toString("latin1", at + 4, at + 8);
    if (type === "IEND") return text;
    if (type !== "tEXt") continue;
    const [key = "", value = ""] = png.toString("latin1", at + 8, at + 8 + png.readUInt32BE(at)).split("\0");
    text.set(key, value);
  }
  return new Map();
}
