/** What in the user's own folders would keep a change from showing. */
import { unlinkSync } from "node:fs";
import { dirname } from "node:path";
import { ENTRY_NAME, type Entry, readEntry } from "../freedesktop/entry.ts";
import { failuresOfTypes, foreignThumbnails, removeRecords } from "../freedesktop/rom-records.ts";
import { dataFolders, dataHome, thumbnailRoot } from "../freedesktop/xdg.ts";
import { onFile } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { becomeCacheOwner, canChangeUser, invokerEnv, refuseUserLinks } from "./account.ts";
import type { Target } from "./target.ts";

export interface Aftercare {
  readonly failures: number;
  readonly thumbnails: number;
  /** The user's own entry, if it was removed because it would hide the new one. */
  readonly hidingEntry: string | null;
}

/** `before` and `after` are the target's entry. */
export function afterInstall(target: Target, before: Entry, after: Entry, ownEnv: Env): Aftercare {
  const env = invokerEnv(ownEnv);
  const root = enterCache(ownEnv);
  const isRegistered = after.types.length > 0;
  return {
    failures: removeRecords(failuresOfTypes(root, [...before.types, ...after.types])),
    thumbnails: isRegistered ? removeRecords(foreignThumbnails(root)) : 0,
    hidingEntry: isRegistered ? removeHidingEntry(target, after, env) : null,
  };
}

/** Returns how many failure records of the types that were given up it removed. */
export function afterUninstall(types: readonly string[], env: Env): number {
  return removeRecords(failuresOfTypes(enterCache(env), types));
}

/** The command cannot be started again this late. All that follows only deletes, so root may do it past no user's link. */
function enterCache(env: Env): string {
  if (canChangeUser()) return becomeCacheOwner(env);
  const root = thumbnailRoot(invokerEnv(env));
  refuseUserLinks(root);
  return root;
}

/** The rest of the user's install stays, and its record may list more than is there. */
function removeHidingEntry(target: Target, after: Entry, env: Env): string | null {
  const own = readEntry(`${dataHome(env)}/thumbnailers/${ENTRY_NAME}`);
  if (own.types.length === 0 || own.path === after.path || !dataFolders(env).includes(target.data)) return null;
  refuseUserLinks(dirname(own.path));
  onFile(own.path, () => unlinkSync(own.path));
  return own.path;
}
