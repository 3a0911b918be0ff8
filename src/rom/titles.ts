import { nth, readNumber, slice } from "../bytes/fields.ts";
import { BANNER } from "./layout.ts";
import { checkBannerCrc, crcCount, titleCount } from "./version.ts";

/** In the banner's order. */
export const LANGUAGES = ["ja", "en", "fr", "de", "it", "es", "zh", "ko"] as const;
export type Language = (typeof LANGUAGES)[number];

export interface Title {
  readonly name: string;
  readonly subtitle: string | null;
  readonly publisher: string | null;
  /** The text as stored, line feeds and all. */
  readonly text: string;
}

/** A language whose title is empty is left out. */
export type Titles = Readonly<Partial<Record<Language, Title>>>;

/** The titles that the first CRC leaves out, each with the numbers of the CRCs that cover it. */
const LATER_CRCS: Readonly<Partial<Record<Language, readonly number[]>>> = { zh: [1, 2], ko: [2] };

const UTF16 = new TextDecoder("utf-16le", { ignoreBOM: true });

export function parseTitles(banner: Uint8Array): Titles {
  const titles: Partial<Record<Language, Title>> = {};
  const languages = LANGUAGES.slice(0, titleCount(readNumber(banner, BANNER.version)));
  for (const [index, language] of languages.entries()) {
    const title = isNoise(banner, language) ? null : parseTitle(slice(banner, nth(BANNER.title, index)));
    if (title) titles[language] = title;
  }
  return titles;
}

/** Some tools raise the version, and leave noise in the titles that it adds. */
function isNoise(banner: Uint8Array, language: Language): boolean {
  const covering = LATER_CRCS[language];
  if (!covering) return false;
  // A ROM hack spoils the first CRC too, and then the others tell nothing.
  if (checkBannerCrc(banner, 0) !== "ok") return false;
  const count = crcCount(readNumber(banner, BANNER.version));
  const states = covering.filter((index) => index < count).map((index) => checkBannerCrc(banner, index));
  return states.includes("stale") && !states.includes("ok");
}

/** Null if it is empty. */
function parseTitle(bytes: Uint8Array): Title | null {
  const wholeUnits = bytes.subarray(0, bytes.length - (bytes.length % 2));
  const [text = ""] = UTF16.decode(wholeUnits).split("\0", 1);
  const lines = text.split("\n").map((line) => line.trim());
  const [name, ...rest] = lines.filter((line) => line !== "");
  if (name === undefined) return null;
  const publisher = rest.pop() ?? null;
  return { name, subtitle: rest.join(" ") || null, publisher, text };
}

export function titleIn(titles: Titles, language: Language): Title | null {
  // The library's callers may pass any text, such as "constructor".
  const known = LANGUAGES.filter((each) => each === language);
  return [...known, "en" as const, ...LANGUAGES].map((each) => titles[each]).find((title) => title) ?? null;
}
