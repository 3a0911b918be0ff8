/** The checks of the failure records that a file manager has left in the thumbnail cache. */
import { basename, dirname } from "node:path";
import { failureFolders, romFailures } from "../freedesktop/cached-roms.ts";
import { lookUp } from "../freedesktop/thumbnail-cache.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { iconOf } from "../input/read.ts";
import { hasRomName } from "../input/rom-names.ts";
import { mayUseTools } from "../install/backends.ts";
import { orNull } from "../system/failure.ts";
import { localPaths } from "../system/mounts.ts";
import { toPath } from "../system/names.ts";
import type { Desktop } from "./desktop.ts";
import { doctorCommand } from "./fix-commands.ts";
import { CACHE, fault, type Problem, skipped } from "./problem.ts";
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

/** For when no ROM is named. `roms` are the local ones that have an icon, and that a failure record keeps from getting it. */
export function checkFailureRecords(desktop: Desktop): { roms: string[]; notes: Problem[] } {
  const { ours, env } = desktop;
  const tools = ours && mayUseTools(ours.exec) ? env : null;
  const records = romFailures(thumbnailRoot(env)).filter(({ path }) => isReadBy(desktop, dirname(path)));
  const paths = [...new Set(records.flatMap(({ uri }) => orNull(() => toPath(uri)) ?? []))].sort();
  const local = new Set(localPaths(paths));
  const roms = [...local].filter((path) => hasFailedOnce(path, desktop) && iconOf(path, tools) !== null);
  const leftOut = paths.filter((path) => !local.has(path));
  const example = leftOut.find(hasRomName) ?? leftOut[0];
  if (example === undefined) return { roms, notes: [] };

  const text = "files on a network share or FUSE mount were not checked, though the file manager once failed on some";
  const advice = `Give the doctor their folder, as in: ${doctorCommand(desktop, dirname(example))}`;
  return { roms, notes: [skipped(text, advice)] };
}

/** Each file manager reads only its own failure records. */
function isReadBy({ manager }: Desktop, failureFolder: string): boolean {
  if (!manager) return true;
  return manager.failureFolder !== null && basename(failureFolder).startsWith(manager.failureFolder);
}
