import { buffer } from "node:stream/consumers";
import { ZipFile } from "yazl";

export function buildZip(files: Record<string, Uint8Array | string>, { compress = true, zip64 = false } = {}) {
  const zip = new ZipFile();
  for (const [name, content] of Object.entries(files)) {
    zip.addBuffer(Buffer.from(content), name, { compress, forceZip64Format: zip64 });
  }
  zip.end({ forceZip64Format: zip64 });
  return buffer(zip.outputStream);
}

/** Where the index describes the first entry. */
export function indexOfZip(zip: Buffer): number {
  return zip.indexOf("PK\x01\x02", 0, "latin1");
}
