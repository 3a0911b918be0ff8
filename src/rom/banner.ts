import { isZero } from "../bytes/bytes.ts";
import type { CrcState } from "../bytes/crc.ts";
import { contains, nth, readNumber } from "../bytes/fields.ts";
import { hex, NdsThumbError, type Warning } from "../errors.ts";
import { parseAnimation } from "./animation.ts";
import { type Icon, parseIcon } from "./icon.ts";
import { BANNER } from "./layout.ts";
import type { RomBytes } from "./locate.ts";
import { ANIMATION_CRC, checkBannerCrc, crcCount, DSI_VERSION, hasKnownVersion, titleCount } from "./version.ts";

/** All that a thumbnail needs. Titles and frames are left to those who ask for them. */
export interface Banner {
  readonly version: number;
  /** One for each CRC that this version has, in the banner's order. A save has only the animation's. */
  readonly crcs: readonly CrcState[];
  readonly hasFrames: boolean;
  readonly icon: Icon;
  readonly warnings: readonly Warning[];
}

export function parseBanner(rom: RomBytes): Banner {
  if (rom.kind === "save") return parseSave(rom.banner);
  checkIconIsThere(rom);
  const version = readNumber(rom.banner, BANNER.version);
  const crcs: CrcState[] = [];
  for (let index = 0; index < crcCount(version); index++) crcs.push(checkBannerCrc(rom.banner, index));
  const hasFrames = crcs.length > ANIMATION_CRC && crcs[ANIMATION_CRC] === "ok";
  const icon = chooseIcon(rom.banner, hasFrames);
  return { version, crcs, hasFrames, icon, warnings: listDamage(rom, version, crcs) };
}

function parseSave(banner: Uint8Array): Banner {
  const crc = checkBannerCrc(banner, ANIMATION_CRC);
  const warnings: Warning[] = [];
  if (crc === "stale") warnings.push({ code: "stale-banner-crc", message: "the banner's CRC is stale" });
  return { version: DSI_VERSION, crcs: [crc], hasFrames: true, icon: chooseIcon(banner, true), warnings };
}

function checkIconIsThere({ kind, bannerOffset, banner }: RomBytes): void {
  if (kind !== "banner" && bannerOffset === 0) {
    throw new NdsThumbError("no-banner", "this ROM has no banner, so it has no icon");
  }
  if (!contains(banner, BANNER.palette)) {
    const where = banner.length === 0 ? "before" : "inside";
    throw new NdsThumbError("truncated", `truncated: the file ends ${where} its banner at ${hex(bannerOffset)}`);
  }
  if (!hasKnownVersion(banner) && checkBannerCrc(banner, 0) !== "ok") {
    throw new NdsThumbError("bad-banner", `the header points to ${hex(bannerOffset)}, where there is no banner`);
  }
}

/** The static icon comes first: frame 0 of a real animation can be an empty box. */
function chooseIcon(banner: Uint8Array, hasFrames: boolean): Icon {
  const still = parseIcon(banner, BANNER.bitmap, BANNER.palette);
  if (!isZero(still.indices)) return still;
  if (hasFrames) {
    for (const frame of parseAnimation(banner).frames) {
      if (!isZero(frame.icon.indices)) return frame.icon;
    }
  }
  throw new NdsThumbError("blank-icon", "the icon is blank: every pixel is transparent");
}

function listDamage(rom: RomBytes, version: number, crcs: readonly CrcState[]): Warning[] {
  const warnings: Warning[] = [];
  if (rom.kind === "stale-rom") {
    warnings.push({ code: "stale-header-crc", message: "the header's CRC is stale" });
  }
  if (!hasKnownVersion(rom.banner)) {
    warnings.push({ code: "unknown-version", message: `unknown banner version ${hex(version)}` });
  }
  if (crcs.slice(0, ANIMATION_CRC).includes("stale")) {
    const message = crcs[0] === "ok" ? "a Chinese or Korean title fails its CRC" : "the banner's CRC is stale";
    warnings.push({ code: "stale-banner-crc", message });
  }
  if (!contains(rom.banner, nth(BANNER.title, titleCount(version) - 1))) {
    warnings.push({ code: "titles-cut", message: "the titles are cut short" });
  }
  if (crcs.length > ANIMATION_CRC && crcs[ANIMATION_CRC] !== "ok") {
    const fault = crcs[ANIMATION_CRC] === "stale" ? "fails its CRC" : "is missing";
    warnings.push({ code: "bad-animation", message: `the DSi animation ${fault}` });
  }
  return warnings;
}
