/** Who typed the command, and who owns a place. Root does nothing in a user's folders itself. */
import { constants, lstatSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { fileError, orNull } from "../system/failure.ts";
import { type Env, MAX_LINKS } from "../system/names.ts";
import { isRoot } from "../system/programs.ts";
import { callerOfSudo } from "../system/users.ts";

export interface Account {
  readonly uid: number;
  readonly gid: number;
  /** The environment to give a process of theirs. */
  readonly env: Env;
}

const SCRATCH_FOLDERS = ["TMPDIR", "TMP", "TEMP", "XDG_RUNTIME_DIR"];

export function ownAccount(env: Env): Account {
  return { uid: process.getuid!(), gid: process.getgid!(), env };
}

/** Whoever typed the command, also through sudo or doas. */
export function personOf(env: Env): Account {
  if (!isRoot()) return ownAccount(env);
  const caller = callerOfSudo(env);
  if (!caller || caller.uid === 0) {
    // Under `su`, HOME may still be the person's.
    const cache = orNull(() => thumbnailRoot(env)) ?? "/";
    return ownerOf(cache, env);
  }
  const { uid, gid, home } = caller;
  const hasOwnHome = orNull(() => statSync(env.HOME ?? ""))?.uid === uid;
  return accountOf(uid, gid, hasOwnHome ? env : withHome(home, env));
}

/** The variables that name a folder which the user cannot write in are left out: root may have a private one. */
function accountOf(uid: number, gid: number, env: Env): Account {
  const isShut = (folder: string): boolean => {
    const stats = orNull(() => statSync(folder));
    return stats !== null && stats.uid !== uid && (stats.mode & constants.S_IWOTH) === 0;
  };
  const usable = Object.entries(env).filter(([name, value = ""]) => !(SCRATCH_FOLDERS.includes(name) && isShut(value)));
  return { uid, gid, env: Object.fromEntries(usable) };
}

/** The XDG variables that came with root's HOME are root's too. */
function withHome(home: string | undefined, env: Env): Env {
  const others = Object.entries(env).filter(([name]) => !/^XDG_\w+_HOME$/.test(name));
  return { ...Object.fromEntries(others), HOME: home };
}

/** The user who has a link on the way to `path`, or else who owns the folder where it is or would be. */
export function ownerOf(path: string, env: Env): Account {
  const passed = pathTo(path);
  const deciding = passed.find(isUserLink) ?? passed.at(-1)!;
  return accountOf(deciding.stats.uid, deciding.stats.gid, env);
}

/** Throws if root, on its way to `path`, would go where a user's link points. */
export function refuseUserLinks(path: string): void {
  if (!isRoot()) return;
  const link = pathTo(path).find(isUserLink);
  if (link) throw fileError(link.path, "is another user's link, which root does not follow");
}

interface PathPart {
  readonly path: string;
  readonly stats: Stats;
}

function isUserLink({ stats }: PathPart): boolean {
  return stats.isSymbolicLink() && stats.uid !== 0;
}

/** Every folder and link that the kernel passes on the way to an absolute path, as far as they exist. */
function pathTo(target: string, linksLeft: number = MAX_LINKS): PathPart[] {
  const parts: PathPart[] = [];
  let path = "/";
  for (const name of target.split("/")) {
    const next = join(path, name);
    const stats = orNull(() => lstatSync(next));
    if (!stats) break;
    parts.push({ path: next, stats });
    if (stats.isSymbolicLink() && linksLeft > 0) {
      const linkTarget = resolve(realpathSync(dirname(next)), readlinkSync(next));
      parts.push(...pathTo(linkTarget, linksLeft - 1));
    }
    path = next;
  }
  return parts;
}
