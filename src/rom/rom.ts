import { checkCrc, type CrcState } from "../bytes/crc.ts";
import type { Warning } from "../errors.ts";
import { type Animation, moves, parseAnimation } from "./animation.ts";
import { parseBanner } from "./banner.ts";
import { type Header, parseHeader } from "./header.ts";
import type { Icon } from "./icon.ts";
import { HEADER } from "./layout.ts";
import type { RomBytes } from "./locate.ts";
import { parseTitles, type Titles } from "./titles.ts";

/** Null for a CRC that this kind of file or this banner version does not have. */
export type Crcs = Readonly<Record<"header" | "logo" | "v1" | "v2" | "v3" | "animation", CrcState | null>>;

export interface Rom {
  /** Null for a standalone banner. */
  readonly header: Header | null;
  readonly bannerVersion: number;
  readonly titles: Titles;
  /** The static icon or, if that is blank, the first frame that shows something. */
  readonly icon: Icon;
  readonly animation: Animation | null;
  readonly crcs: Crcs;
  /** The ROM's name inside an archive that has names. */
  readonly archiveEntry: string | null;
  readonly warnings: readonly Warning[];
}

export function parseRom(bytes: RomBytes): Rom {
  const banner = parseBanner(bytes);
  const header = bytes.header.length === 0 ? null : bytes.header;
  const animation = banner.hasFrames ? parseAnimation(bytes.banner) : null;
  const [v1 = null, v2 = null, v3 = null, animationCrc = null] =
    bytes.kind === "save" ? [null, null, null, ...banner.crcs] : banner.crcs;
  return {
    header: header && parseHeader(header),
    bannerVersion: banner.version,
    titles: parseTitles(bytes.banner),
    icon: banner.icon,
    animation: animation && moves(animation) ? animation : null,
    crcs: {
      header: header && (bytes.kind === "rom" ? "ok" : "stale"),
      logo: header && checkCrc(header, HEADER.logoCrc, HEADER.logo),
      v1,
      v2,
      v3,
      animation: animationCrc,
    },
    archiveEntry: null,
    warnings: banner.warnings,
  };
}
