import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathsIn } from "../system/small-file.ts";
import type { Env } from "../system/names.ts";
import { findProgram } from "../system/find-program.ts";
import { isRoot } from "../system/programs.ts";
import { refuseUserLinks } from "./account.ts";
import { removeFile, removeFolders } from "./files.ts";
import type { Target } from "./target.ts";

/** What update-mime-database makes of our package alone. */
const GENERATED = [
  ...["XMLnamespaces", "aliases", "generic-icons", "globs", "globs2", "icons", "magic", "mime.cache"],
  ...["subclasses", "treemagic", "types", "version", "application/x-nintendo-ds-rom.xml"],
];

export function generatedMimeFiles({ data }: Target): string[] {
  return GENERATED.map((name) => join(data, "mime", name));
}

export function hasMimeDatabase({ data }: Target): boolean {
  return existsSync(join(data, "mime/mime.cache"));
}

/** Returns a warning if it could not be refreshed. A packager's staging folder has no database. */
export function refreshMimeDatabase({ data, destdir }: Target, env: Env): string[] {
  const folder = join(data, "mime");
  if (destdir || !existsSync(join(folder, "packages"))) return [];
  const program = findProgram("update-mime-database", env.PATH);
  if (!program) return ["update-mime-database is missing: install shared-mime-info, then run this again"];
  refuseUserLinks(folder);
  const { uid, gid } = statSync(folder);
  const run = spawnSync(program, [folder], { env, ...(isRoot() ? { uid, gid } : {}) });
  return run.status === 0 ? [] : [`update-mime-database failed on ${folder}`];
}

/** Removes the database, unless it has come to serve other packages. Returns whether it did. */
export function removeUnusedMimeDatabase(target: Target): boolean {
  const folder = join(target.data, "mime");
  if (target.destdir || pathsIn(join(folder, "packages")).some((path) => path.endsWith(".xml"))) return false;
  // A run of the tool that was broken off leaves its `.new` files.
  for (const path of generatedMimeFiles(target)) [path, `${path}.new`].forEach((each) => removeFile(target, each));
  removeFolders(target, [join(folder, "application")]);
  return true;
}
