/** The checks of the thumbnail cache. */
import { basename, dirname } from "node:path";
import { failureFolders, romFailures } from "../freedesktop/cached-roms.ts";
import { lookUp } from "../freedesktop/thumbnail-cache.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { iconOf } from "../input/read.ts";
import type { Desktop } from "./desktop.ts";
import { CACHE, fault, type Problem } from "./problem.ts";
import { originalsOf } from "./rom-file.ts";

const FAILED_ONCE = fault("the file manager once failed on the file, and will not try it again", CACHE);

export function checkFailureRecordsOf(path: string, desktop: Desktop): Problem[] {
  const folders = failureFolders(thumbnailRoot(desktop.env));
  return folders.some((folder) => isBlockedBy(folder, path, desktop)) ? [FAILED_ONCE] : [];
}

export function checkAllFailureRecords(desktop: Desktop): Problem[] {
  // A record is right if its ROM has no icon.
  const records = romFailures(thumbnailRoot(desktop.env)).filter(({ file }) => iconOf(file, null) !== null);
  return records.some(({ path, file }) => isBlockedBy(dirname(path), file, desktop)) ? [FAILED_ONCE] : [];
}

function isBlockedBy(failureFolder: string, file: string, desktop: Desktop): boolean {
  if (!isReadBy(desktop, failureFolder)) return false;
  return originalsOf(file, desktop).some((original) => lookUp(failureFolder, original).current);
}

/** Each file manager reads only its own failure records. */
function isReadBy({ manager }: Desktop, failureFolder: string): boolean {
  if (!manager) return true;
  return manager.failureFolder !== null && basename(failureFolder).startsWith(manager.failureFolder);
}
