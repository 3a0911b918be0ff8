/** A record's paths are absolute, so after a move or a copy they name the old place. They describe the new one. */
import { existsSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { orNull } from "../system/failure.ts";
import { isSameFile, isWithin, realPath } from "../system/names.ts";
import { placesIn, type Target } from "./target.ts";

export interface RecordedPaths {
  readonly data: string;
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

/** Every release's record lists one of these below its prefix. The first that is found counts, as in data/remove.sh. */
const LANDMARKS = ["/lib/nds-thumb/dist/nds-thumb.cjs", "/bin/nds-thumb", "/bin/nds-thumbnailer"];

/** The prefix that these files were installed under, unless that is the target's. */
export function formerPrefix(files: readonly string[], { destdir, prefix }: Target): string | null {
  for (const landmark of LANDMARKS) {
    const path = files.find((each) => each.endsWith(landmark));
    if (!path) continue;
    const recorded = path.slice(0, -landmark.length) || "/";
    return isSameFile(destdir + recorded, destdir + prefix) ? null : recorded;
  }
  return null;
}

/** Whether the target's record is a link to the one in that prefix, as GNU Stow makes. Then nothing has moved. */
export function isLinkedTo(prefix: string, target: Target): boolean {
  const realRecord = (place: Target): string | null => orNull(() => realPath(place.destdir + placesIn(place).record));
  return realRecord({ ...target, prefix }) === realRecord(target);
}

/** The paths as they are now. Those that belong to an install in the old place are left out. */
export function relocate(recorded: RecordedPaths, oldPrefix: string, target: Target): RecordedPaths {
  // A home folder moves whole, with a data folder that is not under .local.
  const isHome = basename(oldPrefix) === ".local" && basename(target.prefix) === ".local";
  const oldTop = isHome ? dirname(oldPrefix) : oldPrefix;
  const newTop = isHome ? dirname(target.prefix) : target.prefix;

  // A data folder elsewhere has not moved. After a copy it is still the original's, unless both use it.
  const isCopy = existsSync(target.destdir + placesIn({ ...target, prefix: oldPrefix }).record);
  const ownsUnmovedFiles = !isCopy || recorded.data === target.data;

  const pathNow = (path: string): string | null => {
    if (isWithin(oldTop, path)) return join(newTop, relative(oldTop, path));
    return ownsUnmovedFiles ? path : null;
  };
  return {
    data: pathNow(recorded.data) ?? target.data,
    files: recorded.files.map(pathNow).filter((path) => path !== null),
    folders: recorded.folders.map(pathNow).filter((path) => path !== null),
  };
}
