/** Finding the banner, by content alone: the sandbox renames its input. docs/format.md has the rules. */
import { spells } from "./bytes.ts";
import { checkCrc } from "./crc.ts";
import { BANNER, BANNER_SIZE, contains, HEADER, isZero, LOADER_SIZE, LOGO_START, readNumber, slice } from "./layout.ts";
import type { Source } from "./source.ts";
import { checkBannerCrc, hasKnownVersion } from "./version.ts";

/** The two pieces of a file that everything else is parsed from. Either may be cut short. */
export interface RomBytes {
  readonly kind: "rom" | "stale-rom" | "banner";
  /** Empty for a standalone banner. */
  readonly header: Uint8Array;
  readonly bannerOffset: number;
  /** Empty for a ROM that has none. */
  readonly banner: Uint8Array;
}

/** Any file has some number where a ROM has its banner offset. This is how far to unpack on no more than that. */
const MAX_GUESSED_OFFSET = 8 * 1024 * 1024;

/** `start` is the source's first START_SIZE bytes. `packed`: whether it lies in an archive. Null if it is no ROM. */
export function findRom(source: Source, start: Uint8Array, packed: boolean): RomBytes | null {
  const sound = findHeader(start);
  if (sound >= 0) return follow("rom", source, start, sound);

  if (plainSigns(start) > 0) {
    const banner = source.read(0, BANNER_SIZE);
    if (isConvincing(banner, packed)) return { kind: "banner", header: new Uint8Array(0), bannerOffset: 0, banner };
  }

  const headerOffset = !isPlainHeader(start) && isPlainHeader(start.subarray(LOADER_SIZE)) ? LOADER_SIZE : 0;
  const header = start.subarray(headerOffset);
  const doubtful = packed && !isPlainHeader(header);
  if (!contains(header, HEADER.crc)) return null;
  if (doubtful && readNumber(header, HEADER.bannerOffset) > MAX_GUESSED_OFFSET) return null;
  const rom = follow("stale-rom", source, start, headerOffset);
  return isConvincing(rom.banner, doubtful) ? rom : null;
}

function follow(kind: RomBytes["kind"], source: Source, start: Uint8Array, headerOffset: number): RomBytes {
  const header = start.subarray(headerOffset);
  const offset = readNumber(header, HEADER.bannerOffset);
  if (offset === 0) return { kind, header, bannerOffset: 0, banner: new Uint8Array(0) };
  const bannerOffset = headerOffset + offset;
  return { kind, header, bannerOffset, banner: source.read(bannerOffset, BANNER_SIZE) };
}

/** Where a header with a sound CRC begins, or -1. */
export function findHeader(start: Uint8Array): number {
  if (hasSoundCrc(start)) return 0;
  return hasSoundCrc(start.subarray(LOADER_SIZE)) ? LOADER_SIZE : -1;
}

function hasSoundCrc(header: Uint8Array): boolean {
  return checkCrc(header, HEADER.crc, { offset: 0, size: HEADER.crc.offset }) === "ok";
}

/** Whether it is a ROM's even without a CRC to say so: it has the logo, or loads its code into main memory. */
function isPlainHeader(header: Uint8Array): boolean {
  const address = readNumber(header, HEADER.arm9Address);
  return spells(header, HEADER.logo.offset, LOGO_START) || (address >= 0x02000000 && address < 0x02400000);
}

/** How many of a banner's signs show in its first 32 bytes. */
function plainSigns(banner: Uint8Array): number {
  if (!contains(banner, BANNER.reserved)) return 0;
  return (hasKnownVersion(banner) ? 1 : 0) + (isZero(slice(banner, BANNER.reserved)) ? 1 : 0);
}

/** Two signs of three, as a CRC alone matches one file in 65,536. Much packed data shows both plain ones. */
function isConvincing(banner: Uint8Array, needsCrc: boolean): boolean {
  const signs = plainSigns(banner);
  return (signs === 2 && !needsCrc) || (signs > 0 && checkBannerCrc(banner, 0) === "ok");
}
