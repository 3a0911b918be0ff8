import { existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { isFolder } from "../input/walk.ts";
import { errnoOf } from "../system/errno.ts";
import { withFileName } from "../system/failure.ts";
import { toBytes } from "../system/names.ts";
import { REFUSED_NAME_ERRNOS, refusedName } from "./picture-file.ts";

/** As `mkdir -p`. Node's own way blames a missing folder for a read-only disk. */
export function makeFolders(folder: string, mode: number = 0o777): void {
  const parent = dirname(folder);
  if (parent !== folder && !existsSync(toBytes(parent))) makeFolders(parent, mode);
  try {
    mkdirSync(toBytes(folder), mode);
  } catch (error) {
    if (!isFolder(folder))
      throw withFileName(folder, REFUSED_NAME_ERRNOS.includes(errnoOf(error)) ? refusedName() : error);
  }
}
