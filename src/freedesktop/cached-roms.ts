/** What other programs have left in the thumbnail cache about ROMs, and that would outlive our install. */
import { lstatSync, unlinkSync } from "node:fs";
import { withBackground } from "../image/background.ts";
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
import { isByUs, readThumbnailText } from "./thumbnail-cache.ts";

export interface CacheFile {
  /** Where the record is. */
  readonly path: string;
  readonly uri: string;
  /** The file that it is about; empty if that is not a local one. */
  readonly file: string;
  readonly isOurs: boolean;
}

/** A link could lead anywhere, so none is followed. */
function isPlainFolder(path: string): boolean {
  return orNull(() => lstatSync(toBytes(path)).isDirectory()) ?? false;
}

function cacheFilesIn(folders: readonly string[]): CacheFile[] {
  return folders.flatMap(pathsIn).map((path) => {
    const text = readThumbnailText(path);
    const uri = text.get("Thumb::URI") ?? "";
    return { path, uri, file: orNull(() => toPath(uri)) ?? "", isOurs: isByUs(text) };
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

function thumbnailsIn(root: string): CacheFile[] {
  return cacheFilesIn(CACHE_SIZES.map((size) => sizeFolder(root, size)).filter(isPlainFolder));
}

/** Those of ROMs, loose or in an archive, whoever made them. */
export function romThumbnails(root: string): CacheFile[] {
  const holdsRom = ({ path, file }: CacheFile): boolean => {
    const { kind } = scanFile({ path: file, relative: "", namedAs: null }, null);
    // Where the archive is out of reach or takes a tool, the picture has to tell.
    return kind === "rom" || (kind === "failed" && isIcon(readSmallFile(path) ?? Buffer.alloc(0)));
  };
  return thumbnailsIn(root).filter(
    (record) => record.isOurs || isOfRom(record) || (hasArchiveName(record.file) && holdsRom(record)),
  );
}

/** A file manager signs what we draw for it with its own name, so only the pixels tell. */
export function othersThumbnails(root: string, background: string): CacheFile[] {
  return thumbnailsIn(root).filter((record) => {
    if (record.isOurs || !isOfRom(record)) return false;
    const png = readSmallFile(record.path) ?? Buffer.alloc(0);
    const icon = iconOf(record.file, null);
    // With its ROM out of reach, as on a card that is not plugged in, a sharp icon is taken for ours.
    if (!icon) return readSmallFile(record.file, 1) === null && !isIcon(png);
    const picture = decodeSquare(png);
    return !picture?.data.equals(rasterise(withBackground(icon, background), picture.width));
  });
}
