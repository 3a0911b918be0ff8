/** The checks of the failure records that a file manager has left in the thumbnail cache. */
import { basename } from "node:path";
import { failureFolders, romFailures } from "../freedesktop/cached-roms.ts";
import { lookUp } from "../freedesktop/thumbnail-cache.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { iconOf } from "../input/read.ts";
import { mayUseTools } from "../install/backends.ts";
import { orNull } from "../system/failure.ts";
import { localPaths } from "../system/mounts.ts";
import { toPath } from "../system/names.ts";
import type { Desktop } from "./desktop.ts";
import { CACHE, fault } from "./problem.ts";
import { hasThumbnail, originalsOf } from "./rom-file.ts";

export const FAILED_ONCE = fault(
  "the file manager once failed on the ROM, perhaps while it was unfinished, and does not try it again",
  CACHE,
);

export function hasFailedOnce(path: string, desktop: Desktop): boolean {
  const folders = failureFolders(thumbnailRoot(desktop.env)).filter((folder) => isReadBy(desktop, folder));
  const records = folders.flatMap((folder) => originalsOf(path, desktop).map((original) => lookUp(folder, original)));
  if (records.some(({ current }) => current)) return true;
  const isOldOneObeyed = desktop.manager?.obeysOldFailures === true && records.some(({ exists }) => exists);
  return isOldOneObeyed && !hasThumbnail(path, desktop);
}

/** For when no ROM is named: the local ones that have an icon, and that a failure record keeps from getting it. */
export function romsThatFailedOnce(desktop: Desktop): string[] {
  const { ours, env } = desktop;
  const tools = ours && mayUseTools(ours.exec) ? env : null;
  const paths = new Set(romFailures(thumbnailRoot(env)).flatMap(({ uri }) => orNull(() => toPath(uri)) ?? []));
  return localPaths([...paths])
    .filter((path) => hasFailedOnce(path, desktop) && iconOf(path, tools) !== null)
    .sort();
}

/** Each file manager reads only its own failure records. */
function isReadBy({ manager }: Desktop, failureFolder: string): boolean {
  if (!manager) return true;
  return manager.failureFolder !== null && basename(failureFolder).startsWith(manager.failureFolder);
}
