/** The only code that changes files for the installer. Each change is whole or not made at all. */
import { mkdirSync, rmdirSync, unlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { writeAtomically } from "../output/atomic-file.ts";
import { errnoOf } from "../system/errno.ts";
import { onFile, orNull } from "../system/failure.ts";
import { isWithin, realPath } from "../system/names.ts";
import { refuseUserLinks } from "./account.ts";
import type { PlannedFile } from "./contents.ts";
import { placesIn, type Target } from "./target.ts";

/** A fixed name, so that whatever runs after a broken-off install finds it. */
const UNFINISHED = ".nds-thumb-new";

/** Renames into place: the old file may be running, or be a link. */
export function putFile({ destdir, folderMode }: Target, { path, content, executable }: PlannedFile): void {
  const place = destdir + path;
  refuseUserLinks(dirname(place));
  onFile(place, () => {
    mkdirSync(dirname(place), { recursive: true, mode: folderMode });
    unlinkIfThere(place + UNFINISHED);
    writeAtomically(place, place + UNFINISHED, content, executable ? 0o755 : 0o644);
  });
}

/** Returns false, and removes nothing, for a path that is not within the target. */
export function removeFile(target: Target, path: string): boolean {
  if (!isInside(target, path)) return false;
  const place = target.destdir + path;
  refuseUserLinks(dirname(place));
  onFile(place, () => [place + UNFINISHED, place].forEach(unlinkIfThere));
  return true;
}

/** Removes those that are empty, innermost first. */
export function removeFolders(target: Target, folders: readonly string[]): void {
  // An install can also have made its prefix, and the folders above that.
  const isAbove = (folder: string): boolean => [target.prefix, target.data].some((top) => isWithin(folder, top));
  for (const folder of [...folders].sort((one, other) => other.length - one.length)) {
    if (!isInside(target, folder) && !isAbove(folder)) continue;
    refuseUserLinks(dirname(target.destdir + folder));
    orNull(() => rmdirSync(target.destdir + folder));
  }
}

/** A record is only a file, and may say anything. Links may lead out of the prefix only to our own usual places. */
function isInside(target: Target, path: string): boolean {
  if (path !== resolve(path)) return false;
  if (Object.values(placesIn(target)).includes(path)) return true;
  const real = (each: string): string | null => orNull(() => realPath(target.destdir + each));
  const folder = real(dirname(path));
  return [placesIn(target).lib, target.prefix, target.data].some(
    (top) => isWithin(top, dirname(path)) && (folder === null || isWithin(real(top) ?? top, folder)),
  );
}

function unlinkIfThere(path: string): void {
  try {
    unlinkSync(path);
  } catch (error) {
    if (!["ENOENT", "ENOTDIR", "EISDIR"].includes(errnoOf(error))) throw error;
  }
}
