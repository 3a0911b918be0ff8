import { buffer } from "node:stream/consumers";
import { crc32, deflateRawSync } from "node:zlib";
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

/** A zip's entries, with no index after them. `streamed`: their sizes follow the data, `signed` or not. */
export function buildZipFront(files: Record<string, Uint8Array | string>, options = {}): Buffer {
  return Buffer.concat(Object.entries(files).map(([name, content]) => localEntry(name, Buffer.from(content), options)));
}

function localEntry(name: string, content: Buffer, options): Buffer {
  const { compress = true, zip64 = false, streamed = false, signed = true } = options;
  const short = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const long = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const data = compress ? deflateRawSync(content) : content;
  const totals = long(crc32(content), data.length, content.length);
  const stated = streamed ? Buffer.alloc(totals.length) : Buffer.from(totals);
  if (zip64) stated.fill(0xff, 4);
  const wideSizes = streamed ? Buffer.alloc(16) : long(content.length, 0, data.length, 0);
  const extra = zip64 ? Buffer.concat([short(1, 16), wideSizes]) : Buffer.alloc(0);
  const descriptor = zip64 ? long(crc32(content), data.length, 0, content.length, 0) : totals;
  return Buffer.concat([
    Buffer.from("PK\x03\x04"),
    short(45, streamed ? 8 : 0, compress ? 8 : 0, 0, 0),
    stated,
    short(name.length, extra.length),
    Buffer.from(name),
    extra,
    data,
    ...(streamed ? [Buffer.from(signed ? "PK\x07\x08" : ""), descriptor] : []),
  ]);
}
