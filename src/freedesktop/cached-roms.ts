/** What the thumbnail cache holds about ROMs. It opens no file that the cache names: one may be on a dead share. */
import { lstatSync, unlinkSync } from "node:fs";
import { hasArchiveName, hasRomName } from "../input/rom-names.ts";
import { onFile, orNull } from "../system/failure.ts";
import { toBytes } from "../system/names.ts";
import { pathsIn } from "../system/small-file.ts";
import { CACHE_SIZES, sizeFolder } from "./cache-sizes.ts";
import { backgroundNotedIn, isByUs, readThumbnailText } from "./thumbnail-cache.ts";

export interface CacheFile {
  /** Where the record is. */
  readonly path: string;
  /** The file that it is about. */
  readonly uri: string;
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
    return { path, uri: text.get("Thumb::URI") ?? "", background: isByUs(text) ? backgroundNotedIn(text) : null };
  });
}

export function removeCacheFile({ path }: CacheFile): void {
  onFile(path, () => unlinkSync(toBytes(path)));
}

/**
 * A file manager that fails on a file leaves a record in its own one of these, and then skips the file. Some try again
 * once the file has changed, and others only once the record is gone.
 */
export function failureFolders(root: string): string[] {
  return isPlainFolder(`${root}/fail`) ? pathsIn(`${root}/fail`).filter(isPlainFolder) : [];
}

/** Those of files that are named like a ROM or an archive. Removing one too many does no harm. */
export function romFailures(root: string): CacheFile[] {
  return cacheFilesIn(failureFolders(root)).filter(({ uri }) => hasRomName(uri) || hasArchiveName(uri));
}

export function allThumbnails(root: string): CacheFile[] {
  return cacheFilesIn(CACHE_SIZES.map((size) => sizeFolder(root, size)).filter(isPlainFolder));
}
