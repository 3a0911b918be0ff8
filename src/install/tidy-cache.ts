/** Step 3, run as the person again. It removes what in their own folders would keep the change from showing. */
import { unlinkSync } from "node:fs";
import { readEntry } from "../freedesktop/thumbnailer-entry.ts";
import { failuresOfTypes, othersThumbnails, removeCacheFiles, romThumbnails } from "../freedesktop/cached-roms.ts";
import { dataFolders, thumbnailRoot } from "../freedesktop/xdg.ts";
import { onFile } from "../system/failure.ts";
import { type Env, isSameFile } from "../system/names.ts";
import type { Plan } from "./plan.ts";
import { readRecord } from "./record.ts";
import { placesIn, type Target, userTarget } from "./target.ts";

export interface Tidied {
  readonly failures: number;
  readonly thumbnails: number;
  /** The person's own entry, if it was removed because it would hide the new one. */
  readonly hidingEntry: string | null;
}

export interface TidyInput {
  readonly target: Target;
  /** Those that the target's entry had until now. */
  readonly oldTypes: readonly string[];
  /** Null for an uninstall. */
  readonly plan: Plan | null;
}

export function tidy({ target, oldTypes, plan }: TidyInput, env: Env): Tidied {
  const types = plan ? readEntry(placesIn(target).entry).types : [];
  const root = thumbnailRoot(env);
  const background = plan?.choices.background ?? "none";
  const outdated = plan?.changesBackground
    ? romThumbnails(root)
    : types.length > 0
      ? othersThumbnails(root, background)
      : [];
  return {
    hidingEntry: types.length > 0 ? removeHidingEntry(target, env) : null,
    failures: removeCacheFiles(failuresOfTypes(root, [...oldTypes, ...types])),
    thumbnails: removeCacheFiles(outdated),
  };
}

/** The rest of the person's install stays, and its record may list more than is there. */
function removeHidingEntry(target: Target, env: Env): string | null {
  const own = userTarget(env);
  const { path, types } = readEntry(placesIn(own).entry);
  const isHiding = types.length > 0 && !isSameFile(own.prefix, target.prefix) && dataFolders(env).includes(target.data);
  if (!isHiding || !readRecord(own)?.files.includes(path)) return null;
  onFile(path, () => unlinkSync(path));
  return path;
}
