/** Root does in a user's folders only what that user could: it becomes the user first, for good. */
import { lstatSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { userInfo } from "node:os";
import { dirname, join, resolve } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { about, orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";

interface Account {
  readonly uid: number;
  readonly gid: number;
}

const MAX_LINKS = 40;

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

function become({ uid, gid }: Account): void {
  if (uid === 0) return;
  try {
    // Node has had this since 0.9; its type definitions lack it.
    (process as unknown as { initgroups(uid: number, gid: number): void }).initgroups(uid, gid);
  } catch {
    // An account that the user database does not know has no other groups.
    process.setgroups!([]);
  }
  process.setgid!(gid);
  process.setuid!(uid);
}

function sudoer(env: Env): Account | null {
  const uid = Number(env.SUDO_UID);
  return isRoot() && uid > 0 ? { uid, gid: Number(env.SUDO_GID ?? uid) } : null;
}

/** Looks at something with the rights and the home folder of whoever typed the command, sudo or not. */
export function lookAsInvoker<Result>(env: Env, look: (env: Env) => Result): Result {
  const account = sudoer(env);
  if (!account) return look(env);
  process.seteuid!(account.uid);
  try {
    if (orNull(() => statSync(env.HOME ?? "").uid) === account.uid) return look(env);
    const rest = Object.entries(env).filter(([name]) => !/^XDG_\w+_HOME$/.test(name));
    return look({ ...Object.fromEntries(rest), HOME: orNull(() => userInfo().homedir) ?? undefined });
  } finally {
    process.seteuid!(0);
  }
}

/** Undoes sudo, and returns that user's environment. */
export function becomeInvoker(env: Env): Env {
  const account = sudoer(env);
  const invokerEnv = lookAsInvoker(env, (theirs) => theirs);
  if (account) become(account);
  return invokerEnv;
}

/** Returns the invoking user's thumbnail folder, with the rights to work in it and no more. */
export function becomeCacheOwner(env: Env): string {
  const root = thumbnailRoot(becomeInvoker(env));
  becomeOwnerOf(root);
  return root;
}

/** As root, becomes the user who has a link on the way to `path`, or who owns the folder where it is or would be. */
export function becomeOwnerOf(path: string): void {
  if (!isRoot()) return;
  const steps = stepsTo(path);
  const owner = steps.find(isUserLink) ?? steps.at(-1);
  if (owner) become(owner.stats);
}

/** Throws if root, on its way to `path`, would go where a user's link points. */
export function refuseUserLinks(path: string): void {
  const link = isRoot() && stepsTo(path).find(isUserLink);
  if (link) throw about(link.path, new NdsThumbError("io", "is another user's link, which root does not follow"));
}

interface Step {
  readonly path: string;
  readonly stats: Stats;
}

function isUserLink({ stats }: Step): boolean {
  return stats.isSymbolicLink() && stats.uid !== 0;
}

/** Every folder and link that the kernel passes on the way to an absolute path, as far as they exist. */
function stepsTo(target: string, linksLeft: number = MAX_LINKS): Step[] {
  const steps: Step[] = [];
  let path = "/";
  for (const name of target.split("/")) {
    const next = join(path, name);
    const stats = orNull(() => lstatSync(next));
    if (!stats) break;
    steps.push({ path: next, stats });
    if (stats.isSymbolicLink() && linksLeft > 0) {
      steps.push(...stepsTo(resolve(realpathSync(dirname(next)), readlinkSync(next)), linksLeft - 1));
    }
    path = next;
  }
  return steps;
}
