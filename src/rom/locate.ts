import { checkCrc, type CrcState } from "./crc.ts";
import { hex, NdsThumbError } from "../errors.ts";
import { BANNER, contains, HEADER, isZero, LOADER_SIZE, readNumber, slice } from "./layout.ts";
import { checkBannerCrc, hasKnownVersion } from "./version.ts";

/** Where the start of a file says that its banner is. */
export interface Place {
  /** `stale-rom` is a guess, which only a convincing banner confirms. */
  readonly kind: "rom" | "stale-rom" | "banner";
  readonly headerOffset: number;
  readonly bannerOffset: number;
}

/** The two pieces of a file that everything else is parsed from. Either may be cut short. */
export interface RomBytes {
  readonly start: Uint8Array;
  readonly place: Place;
  readonly banner: Uint8Array;
}

export function notARom(): NdsThumbError {
  return new NdsThumbError("not-a-rom", "not a Nintendo DS ROM");
}

/** Where a header with a sound CRC begins, or -1. */
export function findHeader(start: Uint8Array): number {
  if (checkHeaderCrc(start) === "ok") return 0;
  return checkHeaderCrc(start.subarray(LOADER_SIZE)) === "ok" ? LOADER_SIZE : -1;
}

function checkHeaderCrc(header: Uint8Array): CrcState {
  return checkCrc(header, HEADER.crc, { offset: 0, size: HEADER.crc.offset });
}

/** Goes by content alone, since the sandbox renames its input. */
export function locateBanner(start: Uint8Array): Place {
  const sound = findHeader(start);
  if (sound < 0 && isConvincing(start)) return { kind: "banner", headerOffset: 0, bannerOffset: 0 };

  const headerOffset = sound < 0 ? guessHeaderOffset(start) : sound;
  const header = start.subarray(headerOffset);
  const offset = readNumber(header, HEADER.bannerOffset);
  if (sound < 0 && (offset === 0 || !contains(header, HEADER.crc))) throw notARom();
  if (offset === 0) throw new NdsThumbError("no-banner", "this ROM has no banner, so it has no icon");
  return { kind: sound < 0 ? "stale-rom" : "rom", headerOffset, bannerOffset: headerOffset + offset };
}

/** Without a CRC to tell, the header is behind a loader if only that reading loads its code into main memory. */
function guessHeaderOffset(start: Uint8Array): number {
  return !loadsIntoMainMemory(start) && loadsIntoMainMemory(start.subarray(LOADER_SIZE)) ? LOADER_SIZE : 0;
}

function loadsIntoMainMemory(header: Uint8Array): boolean {
  const address = readNumber(header, HEADER.arm9Address);
  return address >= 0x02000000 && address < 0x02400000;
}

/** Throws unless the bytes found at `place` are a banner whose icon is whole. */
export function acceptBanner(place: Place, banner: Uint8Array): void {
  if (place.kind === "stale-rom" && !isConvincing(banner)) throw notARom();
  if (!contains(banner, BANNER.palette)) {
    const where = banner.length === 0 ? "before" : "inside";
    throw new NdsThumbError("truncated", `truncated: the file ends ${where} its banner at ${hex(place.bannerOffset)}`);
  }
  if (!hasKnownVersion(banner) && checkBannerCrc(banner, 0) !== "ok") {
    throw new NdsThumbError("bad-banner", `the header points to ${hex(place.bannerOffset)}, where there is no banner`);
  }
}

function isConvincing(banner: Uint8Array): boolean {
  if (!contains(banner, BANNER.reserved)) return false;
  return (hasKnownVersion(banner) && isZero(slice(banner, BANNER.reserved))) || checkBannerCrc(banner, 0) === "ok";
}
