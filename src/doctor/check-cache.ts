/** Whether the thumbnail cache can be written. */
import { constants, existsSync, lstatSync, statfsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { CACHE_SIZES, sizeFolder } from "../freedesktop/cache-sizes.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { isFolder } from "../input/walk.ts";
import { orNull } from "../system/failure.ts";
import { readMounts } from "../system/mounts.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { canAccess, inFolderOf, shellQuote } from "../system/programs.ts";
import { pathsIn } from "../system/small-file.ts";
import { accountGroup, isInCache, takeBackCommand, usualCacheHome } from "./cache-commands.ts";
import type { Desktop } from "./desktop.ts";
import { doctorCommand, setAsideCommand } from "./fix-commands.ts";
import { doubt, fault, faultWithCommand, type Problem } from "./problem.ts";

/** Most file managers show no thumbnail that they cannot store. */
export function checkCacheFolders(desktop: Desktop): Problem[] {
  const { manager, env } = desktop;
  const root = thumbnailRoot(env);
  const rootProblem = checkCacheFolder(root, env);
  const problems = rootProblem
    ? [rootProblem]
    : CACHE_SIZES.map((size) => checkCacheFolder(sizeFolder(root, size), env));
  if (manager?.checksCacheOwnership) {
    // Older builds check ~/.cache whatever XDG_CACHE_HOME says, and the version does not tell which build this is.
    const usualRoot = orNull(() => thumbnailRoot({ HOME: env.HOME })) ?? root;
    const isElsewhere = usualRoot !== root && !isSameFile(usualRoot, root);
    const effect = `${manager.name} ${isElsewhere ? "may draw" : "draws"} no icons`;
    if (!rootProblem) problems.push(checkCacheOwnership(root, effect, env));
    if (isElsewhere) problems.push(checkCacheOwnership(usualRoot, effect, env));
  }
  const faults = problems.filter((problem) => problem !== null);
  return [...faults, ...checkShutCacheHome(faults, desktop)];
}

/** The command for ~/.cache changes nothing inside it, where more faults may be hidden. */
function checkShutCacheHome(faults: readonly Problem[], desktop: Desktop): Problem[] {
  const { env } = desktop;
  const folder = usualCacheHome(env);
  if (folder === null || !isShut(folder)) return [];
  const command = takeBackCommand(folder, thumbnailRoot(env), env);
  if (!faults.some(({ fix }) => fix?.kind === "shell" && fix.command === command)) return [];
  const advice = `Once you have fixed that folder, run: ${doctorCommand(desktop, null)}`;
  return [doubt(`nds-thumb cannot see into ${folder}, which may hide more problems`, advice)];
}

function isShut(folder: string): boolean {
  return isFolder(folder) && !canAccess(folder, constants.X_OK);
}

/** As the file manager's own check, of the cache folder and all that is directly in it. */
function checkCacheOwnership(root: string, effect: string, env: Env): Problem | null {
  // If the folder above cannot be entered, the check fails on that one.
  const isOutOfReach = isShut(dirname(root));
  const paths = (isOutOfReach ? [dirname(root)] : [root, ...pathsIn(root)]).filter((path) => existsSync(path));
  const isOwn = (path: string): boolean => statSync(path).uid === process.getuid!();
  const needed = isOutOfReach ? constants.X_OK : constants.R_OK | constants.W_OK;
  const toTakeBack = paths.filter((path) => !isOwn(path) || !canAccess(path, needed));
  const inOtherGroup = paths.filter((path) => isOwn(path) && statSync(path).gid !== accountGroup());
  const example = toTakeBack[0] ?? inOtherGroup[0];
  if (example === undefined) return null;

  const commands = toTakeBack.map((path) => takeBackCommand(path, root, env));
  for (const path of inOtherGroup) {
    commands.push(isInCache(path, root) ? `chgrp ${accountGroup()} ${shellQuote(path)}` : undefined);
  }
  const command = commands.every(Boolean) ? commands.join(" && ") : undefined;
  const cause = toTakeBack.length > 0 ? "has the wrong owner or permissions" : "has another group than yours";
  return faultWithCommand(`${effect} while ${example} ${cause}`, command);
}

/** Whether files can be made in the folder. If it is not there yet, the folder above has to tell. */
function checkCacheFolder(folder: string, env: Env): Problem | null {
  if (!orNull(() => lstatSync(folder))) return checkCacheFolder(dirname(folder), env);
  const cannot = `the thumbnail cache cannot be written, as ${folder}`;
  const root = thumbnailRoot(env);
  const mayRemove = folder === root || folder === usualCacheHome(env) || isInCache(dirname(folder), root);
  const stats = orNull(() => statSync(folder));
  if (!stats) {
    const removeLink = inFolderOf(folder, `rm ${shellQuote(folder)}`, env);
    return faultWithCommand(`${cannot} is a link to a folder that is gone`, mayRemove ? removeLink : undefined);
  }
  if (!stats.isDirectory()) {
    return faultWithCommand(`${cannot} is not a folder`, mayRemove ? setAsideCommand(folder, env) : undefined);
  }

  const mountOf = readMounts();
  if (mountOf(folder).isReadOnly) return fault(`${cannot} is on a read-only disk`);
  if (!canAccess(folder, constants.W_OK | constants.X_OK)) {
    const cause = stats.uid === process.getuid!() ? "is write-protected" : "belongs to another user";
    return faultWithCommand(`${cannot} ${cause}`, takeBackCommand(folder, root, env));
  }
  return isFull(folder) ? fault(`${cannot} is on a full disk`) : null;
}

function isFull(folder: string): boolean {
  const disk = orNull(() => statfsSync(folder));
  // Some file systems tell no size at all.
  return disk !== null && disk.blocks > 0 && disk.bavail === 0;
}
