/** Step 3, run as the person again. It removes what in their own folders would keep the change from showing. */
import { unlinkSync } from "node:fs";
import { readEntry } from "../freedesktop/entry.ts";
import { failuresOfTypes, foreignThumbnails, removeRecords } from "../freedesktop/rom-records.ts";
import { dataFolders, thumbnailRoot } from "../freedesktop/xdg.ts";
import { onFile } from "../system/failure.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { readRecord } from "./record.ts";
import { placesIn, type Target, userTarget } from "./target.ts";

export interface Tidied {
  readonly failures: number;
  readonly thumbnails: number;
  /** The person's own entry, if it was removed because it would hide the new one. */
  readonly hidingEntry: string | null;
}

/** `target` is null for an uninstall. `oldTypes` are those that its entry had until now. */
export function tidy(target: Target | null, oldTypes: readonly string[], env: Env): Tidied {
  const types = target ? readEntry(placesIn(target).entry).types : [];
  const root = thumbnailRoot(env);
  return {
    hidingEntry: target && types.length > 0 ? removeHidingEntry(target, env) : null,
    failures: removeRecords(failuresOfTypes(root, [...oldTypes, ...types])),
    thumbnails: types.length > 0 ? removeRecords(foreignThumbnails(root)) : 0,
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
