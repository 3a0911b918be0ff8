/** `nds-thumb cache` */
import { constants } from "node:fs";
import { becomeCacheOwner } from "../install/account.ts";
import { clearRomFailures, failureFolders } from "../freedesktop/failure-records.ts";
import * as thumbnails from "../freedesktop/thumbnail-cache.ts";
import { CACHE_SIZES, type CacheSize } from "../freedesktop/choices.ts";
import { hasSureRomName } from "../input/rom-names.ts";
import { absolutePath, type Env } from "../system/names.ts";
import { canAccess } from "../system/programs.ts";
import { type Job, runBatch } from "./batch.ts";
import { counted, print } from "./terminal.ts";

export interface CacheOptions {
  readonly size?: readonly CacheSize[];
  readonly force?: boolean;
  readonly clear?: boolean;
  readonly clearFailures?: boolean;
}

export async function cache(inputs: readonly string[], options: CacheOptions, env: Env): Promise<boolean> {
  const root = becomeCacheOwner(env);
  if (options.clearFailures) print(`${counted(clearRomFailures(root), "failure record")} removed`);
  if (inputs.length === 0) return true;

  const failures = failureFolders(root);
  const folders = (options.size ?? (options.clear ? CACHE_SIZES : ([128, 256] as const))).map((size) => ({
    size,
    path: thumbnails.sizeFolder(root, size),
  }));

  const clear: Job = (file, read) => {
    const original = thumbnails.identify(absolutePath(file.path, env));
    const ours = folders.some(({ path }) => thumbnails.lookUp(path, original).ours);
    // Other files' thumbnails are not ours to remove; reading throws for them.
    if (!ours && !hasSureRomName(file.path)) read();
    const removed = thumbnails.removeEntries([...folders.map(({ path }) => path), ...failures], original);
    return removed ? "cleared" : "not in the cache";
  };

  const write: Job = (file, read) => {
    // Taken before the read: if the ROM changes meanwhile, the entry is stale and not wrong.
    const original = thumbnails.identify(absolutePath(file.path, env));
    const entries = options.force ? [] : folders.map(({ path }) => thumbnails.lookUp(path, original));
    const stale = folders.filter((_, index) => !entries[index]?.current);
    // Only an entry of ours vouches that the file is a ROM, and no entry counts for a file that may not be read.
    if (stale.length > 0 || !entries.some(({ ours }) => ours) || !canAccess(file.path, constants.R_OK)) {
      const { icon } = read();
      for (const { size, path } of stale) thumbnails.writeEntry(path, original, icon, size);
    }
    thumbnails.removeEntries(failures, original);
    return stale.length > 0 ? "cached" : "already current";
  };

  if (options.clear) return runBatch(inputs, "cleared", clear, env);
  for (const { path } of folders) thumbnails.makeFolder(path);
  return runBatch(inputs, "cached", write, env);
}
