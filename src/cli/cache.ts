/** `nds-thumb cache` */
import { constants } from "node:fs";
import { becomeCacheOwner } from "../install/account.ts";
import { cacheUris } from "../file-managers/all.ts";
import { failureFolders, removeRecords, romFailures } from "../freedesktop/rom-records.ts";
import * as thumbnails from "../freedesktop/thumbnail-cache.ts";
import { hasSureRomName } from "../input/rom-names.ts";
import type { Listed } from "../input/walk.ts";
import { absolutePath, type Env } from "../system/names.ts";
import { canAccess } from "../system/programs.ts";
import { type Job, runBatch } from "./batch.ts";
import { counted, print } from "./terminal.ts";

export interface CacheOptions {
  readonly size?: readonly thumbnails.CacheSize[];
  readonly force?: boolean;
  readonly clear?: boolean;
  readonly clearFailures?: boolean;
}

interface Slot {
  readonly size: thumbnails.CacheSize;
  readonly path: string;
  readonly original: thumbnails.Original;
}

export async function cache(inputs: readonly string[], options: CacheOptions, env: Env): Promise<boolean> {
  const root = becomeCacheOwner(env);
  if (options.clearFailures) print(`${counted(removeRecords(romFailures(root)), "failure record")} removed`);
  if (inputs.length === 0) return true;

  const failures = failureFolders(root);
  const folders = (options.size ?? (options.clear ? thumbnails.CACHE_SIZES : ([128, 256] as const))).map((size) => ({
    size,
    path: thumbnails.sizeFolder(root, size),
  }));

  /** Every place where a file manager may look for the file's thumbnail. */
  const slotsOf = ({ path }: Listed): Slot[] => {
    const absolute = absolutePath(path, env);
    const originals = cacheUris(absolute).map((uri) => thumbnails.identify(absolute, uri));
    return originals.flatMap((original) => folders.map((folder) => ({ ...folder, original })));
  };

  const clear: Job = (file, read) => {
    const slots = slotsOf(file);
    // Other files' thumbnails are not ours to remove; reading throws for them.
    if (!slots.some(({ path, original }) => thumbnails.lookUp(path, original).ours) && !hasSureRomName(file.path))
      read();
    const removed = slots.filter(({ path, original }) => thumbnails.removeEntries([path, ...failures], original));
    return removed.length > 0 ? "cleared" : "not in the cache";
  };

  const write: Job = (file, read) => {
    // Taken before the read: if the ROM changes meanwhile, the entry is stale and not wrong.
    const slots = slotsOf(file);
    const entries = options.force ? [] : slots.map(({ path, original }) => thumbnails.lookUp(path, original));
    const stale = slots.filter((_, index) => !entries[index]?.current);
    // Only an entry of ours vouches that the file is a ROM, and no entry counts for a file that may not be read.
    if (stale.length > 0 || !entries.some(({ ours }) => ours) || !canAccess(file.path, constants.R_OK)) {
      const { icon } = read();
      for (const { size, path, original } of stale) thumbnails.writeEntry(path, original, icon, size);
    }
    thumbnails.removeEntries(failures, slots[0]!.original);
    // A copy under a second URI does not make the thumbnail a new one.
    return stale.some(({ original }) => original === slots[0]!.original) ? "cached" : "already current";
  };

  if (options.clear) return runBatch(inputs, "cleared", clear, env);
  for (const { path } of folders) thumbnails.makeFolder(path);
  return runBatch(inputs, "cached", write, env);
}
