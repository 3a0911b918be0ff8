/** `nds-thumb install` and `nds-thumb uninstall`: where, and with whose rights. */
import { spawnSync } from "node:child_process";
import { NdsThumbError } from "../errors.ts";
import { detectFileManager } from "../file-managers/detect.ts";
import { readEntry } from "../freedesktop/entry.ts";
import type { ArchiveChoice } from "../freedesktop/mime.ts";
import { becomeInvoker, becomeOwnerOf, invokerEnv } from "../install/account.ts";
import { afterInstall, afterUninstall } from "../install/tidy.ts";
import { ownCommand, ownPrefix } from "../install/assets.ts";
import { gatherWishes } from "../install/plan.ts";
import { applyPlan, isInstalled, removeInstall } from "../install/write.ts";
import { planInstall } from "../install/contents.ts";
import * as targets from "../install/target.ts";
import { about, attempt, orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { isRoot } from "../system/programs.ts";
import { describeAftercare, describeEntry, describeNextSteps } from "./install-report.ts";
import { counted, print, say } from "./terminal.ts";

export interface PlaceOptions {
  readonly user?: boolean;
  readonly prefix?: string;
  /** Change the files and no more: the caller, who is not root, does the rest. */
  readonly filesOnly?: boolean;
}

export interface InstallOptions extends PlaceOptions {
  readonly archives: ArchiveChoice;
  readonly force?: boolean;
  readonly fileManager?: string;
}

export function install(options: InstallOptions, env: Env): boolean {
  const { archives, force = false } = options;
  const target = chosenTarget(options, env) ?? defaultTarget(env);
  const invoker = invokerEnv(env);
  const manager = detectFileManager(options.fileManager, invoker);
  const entryPath = target.destdir + targets.placesIn(target).entry;
  const before = readEntry(entryPath);

  // Under sudo the desktop cannot be detected, so the file manager is passed on.
  const again = [
    "install",
    "--archives",
    archives,
    ...(force ? ["--force"] : []),
    ...(manager ? ["--file-manager", manager.id] : []),
  ];
  const wishes = gatherWishes(target, archives, manager, force, invoker);
  const plan = planInstall(target);
  const isDone = changeFiles(target, again, env, () => {
    const { choice, warnings } = applyPlan(plan, wishes, env);
    print(...describeEntry(plan, wishes, choice, env));
    return warnings;
  });
  if (!isDone || options.filesOnly || target.destdir) return isDone;

  const after = readEntry(entryPath);
  inCache(() => print(...describeAftercare(afterInstall(target, before, after, env))));
  print(...describeNextSteps(target, after, manager, invoker));
  return true;
}

export function uninstall(options: PlaceOptions, env: Env): boolean {
  const chosen = chosenTarget(options, env);
  const candidates = chosen ? [chosen] : likelyTargets(env);
  const installed = candidates.filter(isInstalled);
  if (installed.length === 0) print(`nds-thumb is not installed in ${candidates.map(location).join(" or ")}.`);
  const types = installed.flatMap((target) => (target.destdir ? [] : readEntry(targets.placesIn(target).entry).types));
  for (const target of installed) {
    if (!changeFiles(target, ["uninstall"], env, () => removeInstall(target, env))) return false;
    if (!options.filesOnly) print(`Removed nds-thumb from ${location(target)}.`);
  }
  if (options.filesOnly || types.length === 0) return true;
  inCache(() => {
    const count = afterUninstall(types, env);
    if (count > 0) print(`Removed ${counted(count, "cached failure record")}.`);
  });
  return true;
}

function location({ destdir, prefix }: targets.Target): string {
  return destdir + prefix;
}

function chosenTarget({ user, prefix }: PlaceOptions, env: Env): targets.Target | null {
  if (user) return targets.userTarget(becomeInvoker(env));
  return prefix === undefined ? null : targets.prefixTarget(prefix, env);
}

/** The system's, unless that is not this user's to change. */
function defaultTarget(env: Env): targets.Target {
  const system = targets.prefixTarget(targets.SYSTEM_PREFIX, env);
  const obstacle = targets.isReadOnly(system)
    ? "is read-only"
    : !isRoot() && targets.needsRoot(system) && lackOfSudo(env);
  if (!obstacle) return system;
  const own = targets.userTarget(becomeInvoker(env));
  print(`${system.prefix} ${obstacle}, so nds-thumb is installed for you alone.`);
  return own;
}

function lackOfSudo(env: Env): string | null {
  const sudo = findProgram("sudo", env.PATH);
  if (!sudo) return "needs root, and there is no sudo";
  const { status } = spawnSync(sudo, ["-p", `Password for %p, to change ${targets.SYSTEM_PREFIX}: `, "true"], {
    stdio: "inherit",
  });
  return status === 0 ? null : "needs root, and sudo did not give it";
}

/** The install that this program is part of; else both usual ones, root's first, as rights can only be given up. */
function likelyTargets(env: Env): targets.Target[] {
  const user = orNull(() => targets.userTarget(invokerEnv(env)));
  const own = ownPrefix();
  if (own) return [user && isSameFile(own, user.prefix) ? user : targets.prefixTarget(own, env)];
  return [targets.prefixTarget(targets.SYSTEM_PREFIX, env), ...(user ? [user] : [])];
}

/** Runs `change` with just the rights it needs: root becomes the folder's owner, and a user goes through sudo. */
function changeFiles(target: targets.Target, again: readonly string[], env: Env, change: () => string[]): boolean {
  if (!isRoot() && targets.needsRoot(target)) return throughSudo(target, again, env);
  becomeOwnerOf(location(target), invokerEnv(env));
  // What root installs is for everyone, however private its umask.
  if (isRoot()) process.umask(0o022);
  for (const warning of change()) say(`warning: ${warning}`);
  return true;
}

function throughSudo({ prefix }: targets.Target, again: readonly string[], env: Env): boolean {
  const sudo = findProgram("sudo", env.PATH);
  if (!sudo)
    throw about(prefix, new NdsThumbError("io", "needs root, and there is no sudo: run as root, or use --user"));
  print(`Using sudo to change ${prefix}.`);
  // sudo would drop the variable that says where other thumbnailers are.
  const command = ["env", `XDG_DATA_DIRS=${env.XDG_DATA_DIRS ?? ""}`, ...ownCommand(), ...again];
  return spawnSync(sudo, ["--", ...command, "--files-only", "--prefix", prefix], { stdio: "inherit" }).status === 0;
}

/** The change stands even if this fails. */
function inCache(tidy: () => void): void {
  const result = attempt(tidy);
  if (result instanceof NdsThumbError) say(`warning: the thumbnail cache was not tidied: ${result.message}`);
}
