import { contains, type Field, readNumber, slice } from "./fields.ts";

/** `missing`: the file ends before the bytes that the CRC covers. */
export type CrcState = "ok" | "stale" | "missing";

/** The lookup table of a reflected CRC. A CRC is linear, so the entries of the eight single bits give all the others. */
function crcTable(polynomial: number): Uint32Array {
  const table = new Uint32Array(256);
  let crc = 1;
  for (let bit = 128; bit > 0; bit >>= 1) {
    crc = crc & 1 ? (crc >>> 1) ^ polynomial : crc >>> 1;
    for (let byte = 0; byte < 256; byte += 2 * bit) table[byte + bit] = crc ^ table[byte]!;
  }
  return table;
}

function updateCrc(table: Uint32Array, start: number, bytes: Uint8Array): number {
  let crc = start;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]!) & 0xff]!;
  return crc;
}

const MODBUS = crcTable(0xa001);

const CRC32 = crcTable(0xedb88320);

/** The CRC of PNG, zip and gzip. */
export function crc32(bytes: Uint8Array, previous: number): number {
  return ~updateCrc(CRC32, ~previous, bytes) >>> 0;
}

/** CRC-16/MODBUS, which guards both the header and the banner. */
export function crc16(bytes: Uint8Array): number {
  return updateCrc(MODBUS, 0xffff, bytes);
}

export function checkCrc(bytes: Uint8Array, stored: Field, covered: Field): CrcState {
  if (!contains(bytes, stored) || !contains(bytes, covered)) return "missing";
  return readNumber(bytes, stored) === crc16(slice(bytes, covered)) ? "ok" : "stale";
}
