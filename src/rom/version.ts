import { checkCrc, type CrcState } from "../bytes/crc.ts";
import { type Field, nth, readNumber } from "../bytes/fields.ts";
import { BANNER } from "./layout.ts";

export const DSI_VERSION = 0x103;
/** The number of the CRC that the DSi's version adds. */
export const ANIMATION_CRC = 3;

/** Each version keeps what the one before had, and adds a CRC for its own additions. */
const VERSIONS: readonly number[] = [1, 2, 3, DSI_VERSION];
const CRC_COVERS: readonly Field[] = [
  { offset: 0x0020, size: 0x0820 },
  { offset: 0x0020, size: 0x0920 },
  { offset: 0x0020, size: 0x0a20 },
  { offset: 0x1240, size: 0x1180 },
];

export function hasKnownVersion(banner: Uint8Array): boolean {
  return VERSIONS.includes(readNumber(banner, BANNER.version));
}

/** A banner of unknown version is read as version 1. */
export function crcCount(version: number): number {
  return Math.max(VERSIONS.indexOf(version), 0) + 1;
}

/** A banner ends with the bytes that its last CRC covers. */
export function bannerSize(version: number): number {
  const { offset, size } = CRC_COVERS[crcCount(version) - 1]!;
  return offset + size;
}

/** Six languages, then Chinese from version 2 and Korean from version 3. */
export function titleCount(version: number): number {
  return Math.min(5 + crcCount(version), 8);
}

export function checkBannerCrc(banner: Uint8Array, index: number): CrcState {
  return checkCrc(banner, nth(BANNER.crc, index), CRC_COVERS[index]!);
}
