/** `nds-thumb cache` */
import { constants } from "node:fs";
import { cacheUris } from "../file-managers/all.ts";
import { CACHE_SIZES, type CacheSize, sizeFolder } from "../freedesktop/cache-sizes.ts";
import { failureFolders, removeCacheFiles, romFailures } from "../freedesktop/cached-roms.ts";
import * as thumbnails from "../freedesktop/thumbnail-cache.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { hasRomOnlyName } from "../input/rom-names.ts";
import type { ListedFile } from "../input/walk.ts";
import { backgroundInUse, findInstalls } from "../install/installs.ts";
import { makeFolders } from "../output/folders.ts";
import { absolutePath, type Env } from "../system/names.ts";
import { canAccess } from "../system/programs.ts";
import { type Batch, runBatch } from "./batch.ts";
import { counted, print } from "./terminal.ts";

export interface CacheOptions {
  readonly size?: readonly CacheSize[];
  readonly background?: string;
  readonly force?: boolean;
  readonly clear?: boolean;
  readonly clearFailures?: boolean;
  readonly tools: boolean;
}

interface Slot {
  readonly size: CacheSize;
  readonly path: string;
  readonly original: thumbnails.Original;
}

export async function cache(inputs: readonly string[], options: CacheOptions, env: Env): Promise<boolean> {
  const root = thumbnailRoot(env);
  if (options.clearFailures) print(`${counted(removeCacheFiles(romFailures(root)), "failure record")} removed`);
  if (inputs.length === 0) return true;

  const failures = failureFolders(root);
  const installed = backgroundInUse(findInstalls(env));
  const background = options.background ?? installed;
  // What a file manager has made has the install's background.
  const isUpToDate = (one: thumbnails.Lookup | undefined): boolean =>
    one !== undefined && one.fresh && (one.ours ? one.background : installed) === background;
  const folders = (options.size ?? (options.clear ? CACHE_SIZES : ([128, 256] as const))).map((size) => ({
    size,
    path: sizeFolder(root, size),
  }));

  /** Every place where a file manager may look for the file's thumbnail. */
  const slotsOf = ({ path }: ListedFile): Slot[] => {
    const absolute = absolutePath(path, env);
    const originals = cacheUris(absolute).map((uri) => thumbnails.identify(absolute, uri));
    return originals.flatMap((original) => folders.map((folder) => ({ ...folder, original })));
  };

  const clear: Batch["job"] = (file, scan) => {
    const slots = slotsOf(file);
    const scanned = slots.some(({ path, original }) => thumbnails.lookUp(path, original).ours) ? null : scan();
    // Other files' thumbnails are not ours to remove. A ROM that is gone or broken may still have one.
    if (scanned && scanned.kind !== "rom" && (scanned.kind === "other" || !hasRomOnlyName(file.path))) return scanned;
    const removed = slots.filter(({ path, original }) => thumbnails.removeFromCache([path, ...failures], original));
    return removed.length > 0 ? "cleared" : "not in the cache";
  };

  const write: Batch["job"] = (file, scan) => {
    // Taken before the read: if the ROM changes meanwhile, the thumbnail is out of date and not wrong.
    const slots = slotsOf(file);
    const found = options.force ? [] : slots.map(({ path, original }) => thumbnails.lookUp(path, original));
    const stale = slots.filter((_, index) => !isUpToDate(found[index]));
    // Only a thumbnail of ours shows that the file is a ROM, and none counts for a file that may not be read.
    if (stale.length > 0 || !found.some(({ ours }) => ours) || !canAccess(file.path, constants.R_OK)) {
      const scanned = scan();
      if (scanned.kind !== "rom") return scanned;
      for (const { size, path, original } of stale)
        thumbnails.writeThumbnail(path, original, scanned.rom.icon, size, background);
    }
    for (const original of new Set(slots.map((slot) => slot.original))) thumbnails.removeFromCache(failures, original);
    // A copy under a second URI does not make the thumbnail a new one.
    return stale.some(({ original }) => original === slots[0]!.original) ? "cached" : "already current";
  };

  const { tools } = options;
  if (options.clear) return runBatch(inputs, { verb: "cleared", job: clear, tools }, env);
  for (const { path } of folders) makeFolders(path, 0o700);
  return runBatch(inputs, { verb: "cached", job: write, tools }, env);
}
