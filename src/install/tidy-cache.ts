/** Run as the person. It changes what in their thumbnail cache would keep an install or uninstall from showing. */
import { NdsThumbError } from "../errors.ts";
import { allThumbnails, type CacheFile, removeCacheFile, romFailures } from "../freedesktop/cached-roms.ts";
import { recolourThumbnail } from "../freedesktop/thumbnail-cache.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { isPictureOfIcon } from "../image/is-icon.ts";
import { hasArchiveName, hasRomName } from "../input/rom-names.ts";
import { attempt } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { readSmallFile } from "../system/small-file.ts";

export interface CacheChange {
  /** The background that our thumbnailer drew on until now. Null if it was not in use, or if that is in doubt. */
  readonly drawnOn: string | null;
  /** The one that it draws on from now on. Null if no install is left: then the thumbnails stay. */
  readonly background: string | null;
}

/** How many files of each kind were removed, and how many were recoloured. */
export interface Tidied {
  readonly failures: number;
  readonly thumbnails: number;
  readonly recoloured: number;
  /** One for each file that could not be changed. */
  readonly errors: readonly string[];
}

export function tidyCache({ drawnOn, background }: CacheChange, env: Env): Tidied {
  const errors: string[] = [];
  function changeEach(files: readonly CacheFile[], change: (file: CacheFile) => void): number {
    const failed = files.map((file) => attempt(() => change(file))).filter((each) => each instanceof NdsThumbError);
    for (const { message } of failed) errors.push(message);
    return files.length - failed.length;
  }

  const root = thumbnailRoot(env);
  const failures = changeEach(romFailures(root), removeCacheFile);
  if (background === null || background === drawnOn) return { failures, thumbnails: 0, recoloured: 0, errors };

  const all = allThumbnails(root);
  // What `cache` wrote is never removed, because nothing may draw it again.
  const onOtherBackground = all.filter((each) => each.background !== null && each.background !== background);
  const recoloured = changeEach(onOtherBackground, ({ path }) => recolourThumbnail(path, background));
  const thumbnails = changeEach(all.filter(willBeRedrawn), removeCacheFile);
  return { failures, thumbnails, recoloured, errors };
}

/** Whether it is a file manager's thumbnail of a ROM. No file manager asks us for a CIA's. */
function willBeRedrawn({ path, uri, background }: CacheFile): boolean {
  if (background !== null || /\.cia$/i.test(uri)) return false;
  // An archive's picture may be another program's, such as a comic's cover. And PCManFM notes no URI.
  if (hasArchiveName(uri) || uri === "") return isPictureOfIcon(readSmallFile(path) ?? Buffer.alloc(0));
  return hasRomName(uri);
}
