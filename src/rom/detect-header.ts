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

/** Enough to confirm a valid CRC: it has the logo, loads its code into main memory, or has a game code. */
export function looksLikeHeader(header: Uint8Array): boolean {
  return hasLogo(header) || isInMainMemory(readNumber(header, HEADER.arm9Address)) || hasCodes(header);
}

/** Enough without a valid CRC. One address is too little: other formats keep a size or an offset there. */
export function isSurelyHeader(header: Uint8Array): boolean {
  const hasEntryPoint = isInMainMemory(readNumber(header, HEADER.arm9Entry));
  return hasLogo(header) || (hasEntryPoint && isInMainMemory(readNumber(header, HEADER.arm9Address)));
}

/** As in a ROM that was made by hand to try a tool: it has no code, and so no addresses. */
export function isBareHeader(header: Uint8Array): boolean {
  return readNumber(header, HEADER.arm9Entry) === 0 && readNumber(header, HEADER.arm9Address) === 0;
}

function hasLogo(header: Uint8Array): boolean {
  return spells(header, HEADER.logo.offset, LOGO_START);
}

function isInMainMemory(address: number): boolean {
  return address >= 0x02000000 && address < 0x02400000 && address % 4 === 0;
}

/** Whether it has a game code of text, and a unit code that exists. */
function hasCodes(header: Uint8Array): boolean {
  for (let at = 0; at < HEADER.gameCode.size; at++) {
    const byte = header[HEADER.gameCode.offset + at]!;
    if (byte < 0x20 || byte > 0x7e) return false;
  }
  return readNumber(header, HEADER.unitCode) <= 3;
}
