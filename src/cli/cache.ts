/** `nds-thumb cache` */
import { constants } from "node:fs";
import { cacheUris } from "../file-managers/all.ts";
import { CACHE_SIZES, type CacheSize, sizeFolder } from "../freedesktop/cache-sizes.ts";
import { failureFolders, removeCacheFile, romFailures } from "../freedesktop/cached-roms.ts";
import {
  identify,
  lookUp,
  type Lookup,
  type Original,
  removeFromCache,
  writeThumbnail,
} from "../freedesktop/thumbnail-cache.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { hasRomOnlyName } from "../input/rom-names.ts";
import { pathsLeadingTo } from "../input/scan.ts";
import type { ListedFile } from "../input/walk.ts";
import { backgroundInUse } from "../install/background.ts";
import { fileManagerFor, findInstalls, type Install } from "../install/installs.ts";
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

/** A place where a file manager may look for a file's thumbnail: one size, under one URI. */
interface Slot {
  readonly size: CacheSize;
  readonly folder: string;
  readonly original: Original;
}

const USUAL_SIZES: readonly CacheSize[] = [128, 256];

export async function cache(inputs: readonly string[], options: CacheOptions, env: Env): Promise<boolean> {
  const root = thumbnailRoot(env);
  if (options.clearFailures) {
    const records = romFailures(root);
    records.forEach(removeCacheFile);
    print(`${counted(records.length, "failure record")} removed`);
  }
  if (inputs.length === 0) return true;

  const { tools } = options;
  if (options.clear)
    return runBatch(inputs, { verb: "cleared", job: clearJob(options.size ?? CACHE_SIZES, env), tools }, env);

  const installs = findInstalls(env);
  const sizes = options.size ?? defaultSizes(installs, env);
  for (const size of sizes) makeFolders(sizeFolder(root, size), 0o700);
  const job = writeJob(sizes, backgroundInUse(installs), options, env);
  return runBatch(inputs, { verb: "cached", job, tools }, env);
}

function defaultSizes([inUse]: readonly Install[], env: Env): readonly CacheSize[] {
  const manager = fileManagerFor(undefined, inUse ?? null, env);
  return manager?.onlyCacheSize ? [...USUAL_SIZES, manager.onlyCacheSize] : USUAL_SIZES;
}

/** The file under each URI that a file manager may use. */
function originalsOf(file: ListedFile, env: Env): Original[] {
  const paths = pathsLeadingTo(file).map((path) => absolutePath(path, env));
  const uris = new Set(paths.flatMap((path) => cacheUris(path)));
  return [...uris].map((uri) => identify(paths[0]!, uri));
}

function slotsOf(originals: readonly Original[], sizes: readonly CacheSize[], root: string): Slot[] {
  return originals.flatMap((original) => sizes.map((size) => ({ size, folder: sizeFolder(root, size), original })));
}

/** A file manager prefers the largest thumbnail, so an old one of another size would still show. */
function filledSlots(originals: readonly Original[], sizes: readonly CacheSize[], root: string): Slot[] {
  return slotsOf(originals, sizes, root).filter(({ folder, original }) => lookUp(folder, original).exists);
}

function clearJob(sizes: readonly CacheSize[], env: Env): Batch["job"] {
  const root = thumbnailRoot(env);
  const failures = failureFolders(root);
  return (file, scan) => {
    const slots = slotsOf(originalsOf(file, env), sizes, root);
    // Other files' thumbnails are not ours to remove. A ROM that is gone or broken may still have one.
    if (!slots.some(({ folder, original }) => lookUp(folder, original).ours)) {
      const scanned = scan();
      if (scanned.kind === "other") return scanned;
      if (scanned.kind !== "rom" && !hasRomOnlyName(file.path)) return scanned;
    }
    const cleared = slots.filter(({ folder, original }) => removeFromCache([folder, ...failures], original));
    return cleared.length > 0 ? "cleared" : "not in the cache";
  };
}

function writeJob(
  sizes: readonly CacheSize[],
  installedBackground: string,
  options: CacheOptions,
  env: Env,
): Batch["job"] {
  const root = thumbnailRoot(env);
  const failures = failureFolders(root);
  const background = options.background ?? installedBackground;
  const otherSizes = CACHE_SIZES.filter((size) => !sizes.includes(size));

  function isUpToDate(found: Lookup): boolean {
    // What a file manager has made has the install's background.
    const drawnOn = found.ours ? found.background : installedBackground;
    return found.fresh && drawnOn === background;
  }

  return (file, scan) => {
    // Taken before the read: if the ROM changes meanwhile, the thumbnail is out of date and not wrong.
    const originals = originalsOf(file, env);
    const slots = slotsOf(originals, sizes, root);
    if (options.force && !options.size) slots.push(...filledSlots(originals, otherSizes, root));
    const lookups = options.force ? [] : slots.map(({ folder, original }) => lookUp(folder, original));
    const stale = options.force ? slots : slots.filter((_, index) => !isUpToDate(lookups[index]!));

    // Only a thumbnail of ours shows that the file is a ROM, and none counts for a file that may not be read.
    const isKnownRom = lookups.some(({ ours }) => ours) && canAccess(file.path, constants.R_OK);
    if (stale.length > 0 || !isKnownRom) {
      const scanned = scan();
      if (scanned.kind !== "rom") return scanned;
      for (const { size, folder, original } of stale)
        writeThumbnail(folder, original, scanned.rom.icon, size, background);
    }
    for (const original of originals) removeFromCache(failures, original);
    // A copy under a second URI does not make the thumbnail a new one.
    return stale.some(({ original }) => original === originals[0]) ? "cached" : "already current";
  };
}
