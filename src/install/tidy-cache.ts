/** Run as the person. It removes what in their thumbnail cache would keep an install or uninstall from showing. */
import { failuresOfTypes, outdatedThumbnails, removeCacheFiles } from "../freedesktop/cached-roms.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import type { Env } from "../system/names.ts";

export interface CacheChange {
  /** The types that our entry served until now, and those that it serves from now on. */
  readonly types: readonly string[];
  /** What file managers draw from now on. Null if no install is left: then the thumbnails stay. */
  readonly background: string | null;
}

/** How many files of each kind were removed. */
export interface Tidied {
  readonly failures: number;
  readonly thumbnails: number;
}

export function tidyCache({ types, background }: CacheChange, env: Env): Tidied {
  const root = thumbnailRoot(env);
  const failures = removeCacheFiles(failuresOfTypes(root, types));
  const thumbnails = background === null ? 0 : removeCacheFiles(outdatedThumbnails(root, background));
  return { failures, thumbnails };
}
