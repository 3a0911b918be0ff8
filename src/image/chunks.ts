import { crcTable, updateCrc } from "../rom/crc.ts";

/** https://www.w3.org/TR/png-3/#5DataRep */
export const PNG_SIGNATURE = new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);

// zlib has a crc32 only from Node 20.15.
const CRC32 = crcTable(0xedb88320);

export function crc32(bytes: Uint8Array, previous: number): number {
  return ~updateCrc(CRC32, ~previous, bytes) >>> 0;
}

export function uint32(value: number): Uint8Array {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value, 0);
  return bytes;
}

export function chunk(type: string, data: Uint8Array): Uint8Array {
  const name = Buffer.from(type);
  return Buffer.concat([uint32(data.length), name, data, uint32(crc32(data, crc32(name, 0)))]);
}
