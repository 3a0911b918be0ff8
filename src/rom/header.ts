import { contains, type Field, readNumber, slice } from "../bytes/fields.ts";
import { hasLogo } from "./detect-header.ts";
import { HEADER } from "./layout.ts";
import { regionOf } from "./region.ts";

/** Text fields are null where they hold no text: in much homebrew the title is an ARM branch. */
export interface Header {
  readonly title: string | null;
  readonly gameCode: string | null;
  readonly makerCode: string | null;
  readonly region: string | null;
  readonly platform: "ds" | "dsi-enhanced" | "dsi" | "unknown";
  readonly romVersion: number;
  /** 16 hex digits. Only DSi software has one. */
  readonly titleId: string | null;
}

const PLATFORMS: Readonly<Record<number, Header["platform"]>> = { 0: "ds", 2: "dsi-enhanced", 3: "dsi" };

export function parseHeader(header: Uint8Array): Header {
  const gameCode = readAscii(header, HEADER.gameCode);
  const platform = PLATFORMS[readNumber(header, HEADER.unitCode)] ?? "unknown";
  const isDsi = platform.startsWith("dsi");
  return {
    title: readAscii(header, HEADER.title),
    gameCode,
    makerCode: readAscii(header, HEADER.makerCode),
    // Every retail game has the logo. Without it, the game code is invented.
    region: regionOf(hasLogo(header) ? gameCode : null, isDsi ? readNumber(header, HEADER.regions) : 0),
    platform,
    romVersion: readNumber(header, HEADER.romVersion),
    titleId: isDsi && contains(header, HEADER.titleId) ? readTitleId(header) : null,
  };
}

function readAscii(header: Uint8Array, field: Field): string | null {
  const text = String.fromCharCode(...slice(header, field)).replace(/[\0 ]+$/, "");
  return /^[ -~]+$/.test(text) ? text : null;
}

/** Some dumps have filler there, such as zeros. */
function readTitleId(header: Uint8Array): string | null {
  const digits = Array.from(slice(header, HEADER.titleId), (byte) => byte.toString(16).padStart(2, "0"));
  const titleId = digits.reverse().join("").toUpperCase();
  return titleId.startsWith("0003") ? titleId : null;
}
