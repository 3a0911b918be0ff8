/** What the thumbnail cache holds about ROMs, and that would outlive a change of thumbnailer. */
import { lstatSync, unlinkSync } from "node:fs";
import { showsBackground, withBackground } from "../image/background.ts";
import { decodeSquare, isIcon } from "../image/is-icon.ts";
import { rasterise } from "../image/raster.ts";
import { iconOf } from "../input/read.ts";
import { hasArchiveName, hasRomName, hasRomOnlyName } from "../input/rom-names.ts";
import { scanFile } from "../input/scan.ts";
import { findHeader } from "../rom/detect-header.ts";
import { START_SIZE } from "../rom/layout.ts";
import { onFile, orNull } from "../system/failure.ts";
import { toBytes, toPath } from "../system/names.ts";
import { pathsIn, readSmallFile } from "../system/small-file.ts";
import { CACHE_SIZES, sizeFolder } from "./cache-sizes.ts";
import { hasRomMagic, isNamedAs } from "./mime.ts";
import { backgroundNotedIn, isByUs, readThumbnailText } from "./thumbnail-cache.ts";

export interface CacheFile {
  /** Where the record is. */
  readonly path: string;
  readonly uri: string;
  /** The file that it is about; empty if that is not a local one. */
  readonly file: string;
  /** What it says of its background; null unless `nds-thumb cache` wrote it. */
  readonly background: string | null;
}

/** A link could lead anywhere, so none is followed. */
function isPlainFolder(path: string): boolean {
  return orNull(() => lstatSync(toBytes(path)).isDirectory()) ?? false;
}

function cacheFilesIn(folders: readonly string[]): CacheFile[] {
  return folders.flatMap(pathsIn).map((path) => {
    const text = readThumbnailText(path);
    const uri = text.get("Thumb::URI") ?? "";
    const file = orNull(() => toPath(uri)) ?? "";
    return { path, uri, file, background: isByUs(text) ? backgroundNotedIn(text) : null };
  });
}

function isOfRom({ uri, file }: CacheFile): boolean {
  if (hasRomOnlyName(uri)) return true;
  const start = hasRomName(uri) ? readSmallFile(file, START_SIZE) : null;
  return start !== null && (findHeader(start) >= 0 || hasRomMagic(start));
}

/** Returns how many there were. */
export function removeCacheFiles(records: readonly CacheFile[]): number {
  for (const { path } of records) onFile(path, () => unlinkSync(toBytes(path)));
  return records.length;
}

/** A file manager that fails on a file leaves a record in its own one of these, and never retries while it is there. */
export function failureFolders(root: string): string[] {
  return isPlainFolder(`${root}/fail`) ? pathsIn(`${root}/fail`).filter(isPlainFolder) : [];
}

/** Those of ROMs, loose or zipped. */
export function romFailures(root: string): CacheFile[] {
  const holdsRom = ({ file }: CacheFile): boolean => hasArchiveName(file) && iconOf(file, null) !== null;
  return cacheFilesIn(failureFolders(root)).filter((record) => isOfRom(record) || holdsRom(record));
}

/** Those of loose ROMs, and of all archives of these types. */
export function failuresOfTypes(root: string, types: readonly string[]): CacheFile[] {
  return cacheFilesIn(failureFolders(root)).filter((record) => isOfRom(record) || isNamedAs(types, record.uri));
}

/** Those of ROMs that are not as we would draw them on this background. Each is judged by what it holds itself. */
export function outdatedThumbnails(root: string, background: string): CacheFile[] {
  const folders = CACHE_SIZES.map((size) => sizeFolder(root, size)).filter(isPlainFolder);
  return cacheFilesIn(folders).filter((thumbnail) => isOutdated(thumbnail, background));
}

function isOutdated(thumbnail: CacheFile, background: string): boolean {
  if (thumbnail.background !== null) return thumbnail.background !== background;

  // A file manager signs what we draw for it with its own name, so only the pixels tell.
  const isLooseRom = isOfRom(thumbnail);
  if (!isLooseRom && !hasArchiveName(thumbnail.file)) return false;
  const png = readSmallFile(thumbnail.path) ?? Buffer.alloc(0);
  // Any other picture of an archive is a thumbnailer's that has every right to it, such as one for comics.
  if (!isLooseRom && !isIcon(png)) return false;

  const scanned = scanFile({ path: thumbnail.file, relative: "", namedAs: null }, null);
  const picture = decodeSquare(png);
  if (scanned.kind === "rom") {
    return !picture?.data.equals(rasterise(withBackground(scanned.rom.icon, background), picture.width));
  }
  // The ROM may be on a card that is not plugged in, or in an archive that takes a tool.
  const isOutOfReach = isLooseRom ? readSmallFile(thumbnail.file, 1) === null : scanned.kind === "failed";
  return isOutOfReach && !(picture && isIcon(png) && showsBackground(picture.data, background));
}
