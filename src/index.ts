/** The library's whole public surface. Each name here is a promise for good. */
import { findInBytes, findInPath, toRom } from "./input/read.ts";
import { NdsThumbError } from "./errors.ts";
import type { Rom } from "./rom/rom.ts";
import { onFile } from "./system/failure.ts";
import { toPath } from "./system/names.ts";

export { toApng } from "./image/apng.ts";
export { toPng } from "./image/png.ts";
export { toRgba } from "./image/raster.ts";
export type { Animation, Frame } from "./rom/animation.ts";
export { type ErrorCode, NdsThumbError, type Warning } from "./errors.ts";
export type { Header } from "./rom/header.ts";
export type { Icon, Rgb } from "./rom/icon.ts";
export type { Rom } from "./rom/rom.ts";
export { type Language, pickTitle, type Title, type Titles } from "./rom/titles.ts";

/** Reads a ROM, a standalone banner or an archive that holds one, from a path, a `file://` URL or its bytes. */
export function readRom(input: string | URL | Uint8Array): Promise<Rom> {
  return new Promise((resolve) => resolve(read(input)));
}

function read(input: unknown): Rom {
  if (input instanceof Uint8Array) return toRom(findInBytes(input, process.env));
  if (!(typeof input === "string" || input instanceof URL) || String(input).includes("\0")) {
    throw new NdsThumbError("invalid-argument", "expected a path, a file:// URL or a Uint8Array");
  }
  return onFile(String(input), () => toRom(findInPath(toPath(String(input)), process.env)));
}
