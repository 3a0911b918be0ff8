/** Finding the banner, by content alone: the sandbox renames its input. docs/format.md has the rules. */
import { concat, isZero } from "../bytes/bytes.ts";
import { checkCrc } from "../bytes/crc.ts";
import { contains, readNumber, slice } from "../bytes/fields.ts";
import type { Source } from "../bytes/source.ts";
import { ciaContentOffset, ciaIsCut, ciaIsEncrypted, refuseSimilarFormats } from "./cia.ts";
import { findHeader, hasValidCrc, isBareHeader, isSurelyHeader } from "./detect-header.ts";
import { BANNER, BANNER_SIZE, HEADER, LOADER_SIZE, SAVE, SAVE_SIZE, FILE_START_SIZE } from "./layout.ts";
import { ANIMATION_CRC, bannerSize, checkBannerCrc, DSI_VERSION, hasKnownVersion } from "./version.ts";

/** The two pieces of a file that everything else is parsed from. Either may be cut short. */
export interface RomBytes {
  /** A `save` is a banner.sav, laid out as the banner that has only its animation. */
  readonly kind: "rom" | "stale-rom" | "banner" | "save";
  /** Empty for a standalone banner or a save. */
  readonly header: Uint8Array;
  readonly bannerOffset: number;
  /** Empty for a ROM that has none. */
  readonly banner: Uint8Array;
}

/** Where the bytes lie. A `named-entry` is an archive entry whose name only a ROM would have. */
export type Origin = "loose" | "named-entry" | "other-entry";

/** `start` is the source's first FILE_START_SIZE bytes. Null if it is no ROM. */
export function findRom(source: Source, start: Uint8Array, origin: Origin): RomBytes | null {
  const validAt = findHeader(start);
  if (validAt >= 0) return findByValidHeader(source, start, validAt);

  const content = ciaContentOffset(source, start);
  if (content >= 0) return findInCia(source, content);
  if (countBannerSigns(start) > 0) {
    const standalone = findStandalone(source, origin);
    if (standalone !== null) return standalone;
  }
  const patched = findByStaleHeader(source, start, origin);
  if (patched === null) refuseSimilarFormats(start);
  return patched;
}

/** A CRC holds by chance in one file of 65,536, so one more sign is needed before a file is called a damaged ROM. */
function findByValidHeader(source: Source, start: Uint8Array, headerOffset: number): RomBytes | null {
  const rom = follow("rom", source, start.subarray(headerOffset), headerOffset);
  return isSurelyHeader(rom.header) || looksLikeBanner(rom.banner, false) ? rom : null;
}

function findInCia(source: Source, content: number): RomBytes {
  const header = source.read(content, FILE_START_SIZE);
  if (!contains(header, HEADER.crc)) throw ciaIsCut();
  if (!hasValidCrc(header) && !isSurelyHeader(header)) throw ciaIsEncrypted();
  return follow(hasValidCrc(header) ? "rom" : "stale-rom", source, header, content);
}

/** Font tables and much else start as a banner does. So its CRC must hold, unless the file is loose and its size fits. */
function findStandalone(source: Source, origin: Origin): RomBytes | null {
  // A pipe tells its size only by ending, so this reads past the largest size that counts.
  const bytes = source.read(0, origin === "loose" ? SAVE_SIZE + 1 : BANNER_SIZE);
  if (isIntactSave(bytes)) return asSave(bytes);
  const size = origin === "loose" ? bytes.length : Infinity;
  const isSave = size === SAVE_SIZE && isDamagedSave(bytes);
  const hasExactSize = isSave || size === bannerSize(readNumber(bytes, BANNER.version));
  if (!looksLikeBanner(bytes, !hasExactSize && !mayBeEditedBanner(bytes, size))) return null;
  if (isSave) return asSave(bytes);
  return { kind: "banner", header: new Uint8Array(0), bannerOffset: 0, banner: bytes };
}

/** Tools cut and pad banners. Editing one leaves a stale CRC, where the files that only start like one have 0. */
function mayBeEditedBanner(bytes: Uint8Array, size: number): boolean {
  return size >= bannerSize(1) && size <= SAVE_SIZE && readNumber(bytes, BANNER.crc) !== 0;
}

/** Where a banner has its first three CRCs, a save has zeros. */
function startsAsSave(bytes: Uint8Array): boolean {
  return readNumber(bytes, BANNER.version) === DSI_VERSION && isZero(slice(bytes, SAVE.zeros));
}

function isIntactSave(bytes: Uint8Array): boolean {
  return startsAsSave(bytes) && checkCrc(bytes, SAVE.crc, SAVE.animation) === "ok";
}

/** A save's CRC is where a banner has its animation's. If that holds, or is zero too, this is a banner. */
function isDamagedSave(bytes: Uint8Array): boolean {
  return startsAsSave(bytes) && readNumber(bytes, SAVE.crc) !== 0 && checkBannerCrc(bytes, ANIMATION_CRC) !== "ok";
}

/** Moves the animation to where a banner has it. */
function asSave(bytes: Uint8Array): RomBytes {
  const gap = new Uint8Array(BANNER.frameBitmap.offset - SAVE.animation.offset);
  const banner = concat([bytes.subarray(0, SAVE.animation.offset), gap, slice(bytes, SAVE.animation)]);
  return { kind: "save", header: new Uint8Array(0), bannerOffset: 0, banner };
}

function findByStaleHeader(source: Source, start: Uint8Array, origin: Origin): RomBytes | null {
  const headerOffset = !isSurelyHeader(start) && isSurelyHeader(start.subarray(LOADER_SIZE)) ? LOADER_SIZE : 0;
  const header = start.subarray(headerOffset);
  const doubtful = !isSurelyHeader(header);
  if (!contains(header, HEADER.crc)) return null;
  // Any file has some number where a ROM has its banner offset, which is no reason to unpack that far.
  if (doubtful && origin === "other-entry") return null;
  const needsCrc = doubtful && !isBareHeader(header);
  // Nor is a name enough: car navigation maps end in .NDS too.
  if (needsCrc && origin === "named-entry") return null;
  const rom = follow("stale-rom", source, header, headerOffset);
  return looksLikeBanner(rom.banner, needsCrc) || (rom.bannerOffset === 0 && !doubtful) ? rom : null;
}

function follow(kind: RomBytes["kind"], source: Source, header: Uint8Array, headerOffset: number): RomBytes {
  const offset = readNumber(header, HEADER.bannerOffset);
  if (offset === 0) return { kind, header, bannerOffset: 0, banner: new Uint8Array(0) };
  const bannerOffset = headerOffset + offset;
  return { kind, header, bannerOffset, banner: source.read(bannerOffset, BANNER_SIZE) };
}

/** How many of a banner's signs show in its first 32 bytes. */
function countBannerSigns(banner: Uint8Array): number {
  if (!contains(banner, BANNER.reserved)) return 0;
  return (hasKnownVersion(banner) ? 1 : 0) + (isZero(slice(banner, BANNER.reserved)) ? 1 : 0);
}

/** Two signs of three, as a CRC alone matches one file in 65,536. Much other data shows both plain ones. */
function looksLikeBanner(banner: Uint8Array, needsCrc: boolean): boolean {
  const signs = countBannerSigns(banner);
  return (signs === 2 && !needsCrc) || (signs > 0 && checkBannerCrc(banner, 0) === "ok");
}
