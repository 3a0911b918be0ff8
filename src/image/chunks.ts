import { concat } from "../bytes/bytes.ts";
import { crc32 } from "../bytes/crc.ts";

/** https://www.w3.org/TR/png-3/#5DataRep */
export const PNG_SIGNATURE = new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);

export function uint32(value: number): Uint8Array {
  return new Uint8Array([value >>> 24, value >>> 16, value >>> 8, value]);
}

export function chunk(type: string, data: Uint8Array): Uint8Array {
  const name = new TextEncoder().encode(type);
  return concat([uint32(data.length), name, data, uint32(crc32(data, crc32(name, 0)))]);
}
