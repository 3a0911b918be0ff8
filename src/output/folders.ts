import { existsSync, lstatSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { isFolder } from "../input/walk.ts";
import { errnoOf } from "../system/errno.ts";
import { fileError, orNull, withFileName } from "../system/failure.ts";
import { toBytes } from "../system/names.ts";
import { REFUSED_NAME_ERRNOS, refusedName } from "./picture-file.ts";

/** As `mkdir -p`. Node's own way blames a missing folder for a read-only disk. */
export function makeFolders(folder: string, mode: number = 0o777): void {
  const parent = dirname(folder);
  if (parent !== folder && !existsSync(toBytes(parent))) makeFolders(parent, mode);
  try {
    mkdirSync(toBytes(folder), mode);
  } catch (error) {
    if (isFolder(folder)) return;
    if (isDeadLink(folder)) throw fileError(folder, "is a link to a folder that is gone");
    if (REFUSED_NAME_ERRNOS.includes(errnoOf(error))) throw withFileName(folder, refusedName());
    throw withFileName(folder, error);
  }
}

function isDeadLink(path: string): boolean {
  const isLink = orNull(() => lstatSync(toBytes(path)).isSymbolicLink()) ?? false;
  return isLink && !existsSync(toBytes(path));
}
