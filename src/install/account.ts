/** Who typed the command, and who owns a place. Root does nothing in a user's folders itself. */
import { lstatSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { fileError, orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { outputOf, isRoot } from "../system/programs.ts";

export interface Account {
  readonly uid: number;
  readonly gid: number;
  /** The environment to give a process of theirs. */
  readonly env: Env;
}

const MAX_LINKS = 40;

export function ownAccount(env: Env): Account {
  return { uid: process.getuid!(), gid: process.getgid!(), env };
}

/** Whoever typed the command, also through sudo or doas. Under `su`, HOME may tell. */
export function personOf(env: Env): Account {
  if (!isRoot()) return ownAccount(env);
  const name = env.SUDO_UID ?? env.DOAS_USER;
  const [, , uid = env.SUDO_UID, gid, , HOME] =
    (name && outputOf("/usr/bin/getent", ["passwd", name], {})?.split(":")) || [];
  if (!(Number(uid) > 0)) return ownerOf(orNull(() => thumbnailRoot(env)) ?? "/", env);

  const ids = { uid: Number(uid), gid: Number(env.SUDO_GID ?? gid ?? uid) };
  if (orNull(() => statSync(env.HOME ?? "").uid) === ids.uid) return { ...ids, env };
  const notRoots = Object.entries(env).filter(([variable]) => !/^XDG_\w+_HOME$/.test(variable));
  return { ...ids, env: { ...Object.fromEntries(notRoots), HOME } };
}

/** The user who has a link on the way to `path`, or else who owns the folder where it is or would be. */
export function ownerOf(path: string, env: Env): Account {
  const passed = pathTo(path);
  const { uid, gid } = (passed.find(isUserLink) ?? passed.at(-1)!).stats;
  return { uid, gid, env };
}

/** Throws if root, on its way to `path`, would go where a user's link points. */
export function refuseUserLinks(path: string): void {
  const link = isRoot() && pathTo(path).find(isUserLink);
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
      parts.push(...pathTo(resolve(realpathSync(dirname(next)), readlinkSync(next)), linksLeft - 1));
    }
    path = next;
  }
  return parts;
}
