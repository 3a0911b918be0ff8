/** What the doctor's commands for the thumbnail cache may change. */
import { constants, lstatSync, statSync } from "node:fs";
import { userInfo } from "node:os";
import { basename, join } from "node:path";
import { home } from "../freedesktop/xdg.ts";
import { orNull } from "../system/failure.ts";
import { type Env, isWithin, realPath } from "../system/names.ts";
import { asRoot, shellQuote } from "../system/programs.ts";

const OWNER_MAY_DO_ALL = constants.S_IRWXU;
const CACHE_NAMES = ["thumbnails", ".thumbnails"];

export function accountGroup(): number {
  return orNull(() => userInfo().gid) ?? process.getgid!();
}

export function usualCacheHome(env: Env): string | null {
  return orNull(() => join(home(env), ".cache"));
}

/** By where links really lead. A cache that is a link to a folder of another name may hold anyone's files. */
export function isInCache(path: string, root: string): boolean {
  const realRoot = orNull(() => realPath(root));
  return realRoot !== null && CACHE_NAMES.includes(basename(realRoot)) && isWithin(realRoot, realPath(path));
}

/** Recursive only in the cache. Outside it, the one folder that we may change is ~/.cache, and not what is in that. */
export function takeBackCommand(path: string, root: string, env: Env): string | undefined {
  const isRecursive = isInCache(path, root);
  const isCacheHome = path === usualCacheHome(env) && !lstatSync(path).isSymbolicLink();
  if (!isRecursive && !isCacheHome) return undefined;

  const option = isRecursive ? " -R" : "";
  const operand = shellQuote(realPath(path));
  const { uid, mode } = statSync(path);
  const commands: string[] = [];
  if (uid !== process.getuid!()) {
    commands.push(asRoot(`chown${option} ${process.getuid!()}:${accountGroup()} ${operand}`, env));
  }
  if ((mode & OWNER_MAY_DO_ALL) !== OWNER_MAY_DO_ALL) commands.push(`chmod${option} u+rwX ${operand}`);
  return commands.join(" && ");
}
