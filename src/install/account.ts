/** Root does in a user's folders only what that user could: it becomes the user first, for good. */
import { spawnSync } from "node:child_process";
import { lstatSync, readFileSync, readlinkSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { about, orNull } from "../system/failure.ts";
import { type Env, toName } from "../system/names.ts";
import { ask, isRoot, shellQuote } from "../system/programs.ts";

interface Account {
  readonly uid: number;
  readonly gid: number;
}

const MAX_LINKS = 40;

/** A Node that shares the system's libuv, as Debian 13's does, refuses (CVE-2024-22017). */
export function canChangeUser(): boolean {
  try {
    process.setegid!(process.getegid!());
    return true;
  } catch {
    return false;
  }
}

/** Ends this process. A shell passes the words, which need not be UTF-8. */
function startAgainAs({ uid, gid }: Account, env: Env): never {
  const args = toName(readFileSync("/proc/self/cmdline")).split("\0").slice(1, -1);
  const line = [process.execPath, ...args].map(shellQuote).join(" ");
  process.exit(spawnSync("/bin/sh", ["-c", `exec ${line}`], { uid, gid, env, stdio: "inherit" }).status ?? 1);
}

/** It may start the command again, so it must come before any step that cannot be repeated. */
function become({ uid, gid }: Account, env: Env): void {
  if (uid === 0) return;
  if (!canChangeUser()) startAgainAs({ uid, gid }, env);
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

/** The environment of whoever typed the command, sudo or not. */
export function invokerEnv(env: Env): Env {
  const account = sudoer(env);
  if (!account || orNull(() => statSync(env.HOME ?? "").uid) === account.uid) return env;
  const rest = Object.entries(env).filter(([name]) => !/^XDG_\w+_HOME$/.test(name));
  const HOME = ask("/usr/bin/getent", ["passwd", String(account.uid)], {})?.split(":")[5];
  return { ...Object.fromEntries(rest), HOME };
}

/** Undoes sudo, and returns that user's environment. */
export function becomeInvoker(env: Env): Env {
  const account = sudoer(env);
  const theirs = invokerEnv(env);
  if (account) become(account, theirs);
  return theirs;
}

/** Returns the invoking user's thumbnail folder, with the rights to work in it and no more. */
export function becomeCacheOwner(env: Env): string {
  const theirs = becomeInvoker(env);
  const root = thumbnailRoot(theirs);
  becomeOwnerOf(root, theirs);
  return root;
}

/** As root, becomes the user who has a link on the way to `path`, or who owns the folder where it is or would be. */
export function becomeOwnerOf(path: string, env: Env): void {
  if (!isRoot()) return;
  const steps = stepsTo(path);
  const owner = steps.find(isUserLink) ?? steps.at(-1);
  if (owner) become(owner.stats, env);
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
