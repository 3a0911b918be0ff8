/** What tells a ROM's header from other bytes. */
import { spells } from "../bytes/bytes.ts";
import { checkCrc } from "../bytes/crc.ts";
import { readNumber } from "../bytes/fields.ts";
import { HEADER, LOADER_SIZE, LOGO_START } from "./layout.ts";

/** Where a header with a valid CRC begins, or -1. */
export function findHeader(start: Uint8Array): number {
  if (hasValidCrc(start)) return 0;
  return hasValidCrc(start.subarray(LOADER_SIZE)) ? LOADER_SIZE : -1;
}

export function hasValidCrc(header: Uint8Array): boolean {
  return checkCrc(header, HEADER.crc, { offset: 0, size: HEADER.crc.offset }) === "ok";
}

/** One address is too little: other formats keep a size or an offset there. */
export function isSurelyHeader(header: Uint8Array): boolean {
  const hasEntryPoint = isInMainMemory(readNumber(header, HEADER.arm9Entry));
  return hasLogo(header) || (hasEntryPoint && isInMainMemory(readNumber(header, HEADER.arm9Address)));
}

/** Whether a sure header is at the start, or behind a loader. */
export function startsAsRom(start: Uint8Array): boolean {
  return isSurelyHeader(start) || isSurelyHeader(start.subarray(LOADER_SIZE));
}

/** As in a ROM that was made by hand to try a tool: it has no code, and so no addresses. */
export function isBareHeader(header: Uint8Array): boolean {
  return readNumber(header, HEADER.arm9Entry) === 0 && readNumber(header, HEADER.arm9Address) === 0;
}

export function hasLogo(header: Uint8Array): boolean {
  return spells(header, HEADER.logo.offset, LOGO_START);
}

function isInMainMemory(address: number): boolean {
  return address >= 0x02000000 && address < 0x02400000 && address % 4 === 0;
}
