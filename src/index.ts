/** The library's whole public surface. Each name here is a promise for good. */
import { expectArgument, hasIconAndAnimation, hasShapeOfIcon, isTitles } from "./library-argument-checks.ts";
import { NdsThumbError } from "./errors.ts";
import { encodeApng } from "./image/apng.ts";
import { encodePng } from "./image/png.ts";
import { rasterise } from "./image/raster.ts";
import { findInBytes, findInPath, toRom } from "./input/read.ts";
import { type Icon, ICON_SIZE } from "./rom/icon.ts";
import type { Rom } from "./rom/rom.ts";
import { type Language, type Title, titleIn, type Titles } from "./rom/titles.ts";
import { attempt, onFile } from "./system/failure.ts";
import { toPath } from "./system/names.ts";

export { type ErrorCode, NdsThumbError, type Warning } from "./errors.ts";
export type { Animation, Frame } from "./rom/animation.ts";
export type { Header } from "./rom/header.ts";
export type { Icon, Rgb } from "./rom/icon.ts";
export type { Rom } from "./rom/rom.ts";
export type { Language, Title, Titles } from "./rom/titles.ts";

/** Reads a ROM, a standalone banner or an archive that holds one, from a path, a `file://` URL or its bytes. */
export function readRom(input: string | URL | Uint8Array): Promise<Rom> {
  return new Promise((resolve, reject) => {
    const result = attempt(() => read(input));
    if (result instanceof NdsThumbError) reject(result);
    else resolve(result);
  });
}

function read(input: unknown): Rom {
  if (input instanceof Uint8Array) return toRom(findInBytes(input, process.env));
  const isName = (typeof input === "string" || input instanceof URL) && !String(input).includes("\0");
  expectArgument(isName, "a path, a file:// URL or a Uint8Array");
  return onFile(String(input), () => toRom(findInPath(toPath(String(input)), process.env)));
}

/** The title in `language`, else in English, else in Japanese, else in any language. */
export function pickTitle(titles: Titles, language: Language = "en"): Title | null {
  expectArgument(isTitles(titles), "a ROM's titles");
  expectArgument(typeof (language ?? "") === "string", 'a language, such as "en"');
  return titleIn(titles, language);
}

/** The icon as `size` by `size` pixels of red, green, blue and alpha, row by row. Transparent is 0,0,0,0. */
export function toRgba(icon: Icon, size: number = ICON_SIZE): Uint8Array {
  expectArgument(hasShapeOfIcon(icon), "a ROM's icon");
  return rasterise(icon, size);
}

/** The icon as an RGBA PNG of `size` by `size` pixels. */
export function toPng(icon: Icon, size: number = ICON_SIZE): Uint8Array {
  expectArgument(hasShapeOfIcon(icon), "a ROM's icon");
  return encodePng(icon, size);
}

/** The ROM's animation as an APNG, or its icon as a plain PNG if it has none. */
export function toApng(rom: Pick<Rom, "icon" | "animation">, size: number = ICON_SIZE): Uint8Array {
  expectArgument(hasIconAndAnimation(rom), "a ROM, with its icon and its animation or null");
  return encodeApng(rom, size);
}
