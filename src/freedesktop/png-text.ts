import { inflateSync } from "node:zlib";
import { chunk } from "../image/chunks.ts";
import { readChunks } from "../image/read-chunks.ts";

const MAX_TEXT = 0x10000;

export function textChunk(key: string, value: string): Uint8Array {
  return chunk("tEXt", Buffer.from(`${key}\0${value}`, "latin1"));
}

/** The text chunks of a whole PNG; none if it is cut short or is no PNG. */
export function readPngText(png: Buffer): Map<string, string> {
  const text = new Map<string, string>();
  for (const { type, data } of readChunks(png)) {
    const keyEnd = data.indexOf(0);
    if (type === "tEXt") text.set(data.toString("latin1", 0, keyEnd), data.toString("latin1", keyEnd + 1));
    // Qt packs any text of over 40 characters, and so most URIs.
    if (type === "zTXt") text.set(data.toString("latin1", 0, keyEnd), unpack(data.subarray(keyEnd + 2)));
  }
  return text;
}

function unpack(packed: Buffer): string {
  try {
    return inflateSync(packed, { maxOutputLength: MAX_TEXT }).toString("latin1");
  } catch {
    return "";
  }
}
