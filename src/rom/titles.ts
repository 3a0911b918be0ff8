import type { CrcState } from "./crc.ts";
import { BANNER, nth, slice } from "./layout.ts";
import { titleCount } from "./version.ts";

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

const UTF16 = new TextDecoder("utf-16le", { ignoreBOM: true });

export function parseTitles(banner: Uint8Array, version: number, crcs: readonly CrcState[]): Titles {
  const titles: Partial<Record<Language, Title>> = {};
  LANGUAGES.slice(0, titleCount(version)).forEach((language, index) => {
    // Some tools raise the version and leave noise in the titles that it adds. A ROM hack spoils the first CRC too.
    const covering = language === "zh" ? crcs.slice(1, 3) : language === "ko" ? crcs.slice(2, 3) : [];
    if (crcs[0] === "ok" && covering.includes("stale") && !covering.includes("ok")) return;
    const bytes = slice(banner, nth(BANNER.title, index));
    const [text = ""] = UTF16.decode(bytes.subarray(0, bytes.length & ~1)).split("\0", 1);
    const [name, ...rest] = text
      .split("\n")
      .map((line) => line.trim())
      .filter((line) => line !== "");
    if (name === undefined) return;
    const publisher = rest.pop() ?? null;
    titles[language] = { name, subtitle: rest.join(" ") || null, publisher, text };
  });
  return titles;
}

export function titleIn(titles: Titles, language: Language): Title | null {
  return [language, "en" as const, ...LANGUAGES].map((each) => titles[each]).find((title) => title) ?? null;
}
