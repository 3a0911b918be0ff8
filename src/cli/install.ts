/** `nds-thumb install` and `nds-thumb uninstall`: where, with whose rights, and what to tell the user. */
import { spawnSync } from "node:child_process";
import { becomeCacheOwner, becomeInvoker, becomeOwnerOf, isRoot, lookAsInvoker } from "../install/account.ts";
import { IS_STANDALONE, ownCommand, packageRoot } from "../install/assets.ts";
import type { FileManager } from "../freedesktop/choices.ts";
import { clearRomFailures } from "../freedesktop/failure-records.ts";
import { detectFileManager } from "../file-managers/detect.ts";
import { applyPlan, isInstalled, removeInstall } from "../install/install.ts";
import { planInstall } from "../install/plan.ts";
import * as targets from "../install/target.ts";
import { NdsThumbError } from "../errors.ts";
import { about, asFailure, orNull } from "../system/failure.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { findProgram } from "../system/find-program.ts";
import { describeInstall } from "./install-report.ts";
import { print, say } from "./terminal.ts";

export interface PlaceOptions {
  readonly user?: boolean;
  readonly prefix?: string;
  /** Change the files and no more: the caller, who is not root, does the rest. */
  readonly filesOnly?: boolean;
}

export interface InstallOptions extends PlaceOptions {
  readonly force?: boolean;
  readonly fileManager?: FileManager;
}

export function install(options: InstallOptions, env: Env): boolean {
  const target = chosenTarget(options, env) ?? targets.prefixTarget(targets.SYSTEM_PREFIX, env);
  const manager = options.fileManager ?? lookAsInvoker(env, detectFileManager);
  const plan = planInstall(target, manager === "nautilus" && !options.force);
  // Under sudo the desktop cannot be detected, so the decision about the entry is passed on.
  const again = ["install", ...(plan.entry ? ["--force"] : ["--file-manager", "nautilus"])];
  if (!changeFiles(target, again, () => applyPlan(plan, env), env)) return false;
  if (!options.filesOnly) print(...describeInstall(plan, manager, target.destdir ? 0 : clearFailures(env), env));
  return true;
}

export function uninstall(options: PlaceOptions, env: Env): boolean {
  const chosen = chosenTarget(options, env);
  const candidates = chosen ? [chosen] : likelyTargets(env);
  const installed = candidates.filter(isInstalled);
  if (installed.length === 0) print(`nds-thumb is not installed in ${candidates.map(location).join(" or ")}.`);
  return installed.every((target) => {
    const removed = changeFiles(target, ["uninstall"], () => removeInstall(target, env), env);
    if (removed && !options.filesOnly) print(`Removed nds-thumb from ${location(target)}.`);
    return removed;
  });
}

function location({ destdir, prefix }: targets.Target): string {
  return destdir + prefix;
}

function chosenTarget({ user, prefix }: PlaceOptions, env: Env): targets.Target | null {
  if (user) return targets.userTarget(becomeInvoker(env));
  return prefix === undefined ? null : targets.prefixTarget(prefix, env);
}

/** The install that this program is part of; else both usual ones, root's first, as rights can only be given up. */
function likelyTargets(env: Env): targets.Target[] {
  const user = orNull(() => lookAsInvoker(env, targets.userTarget));
  const own = targets.prefixAbove(IS_STANDALONE ? process.execPath : packageRoot());
  if (own) return [user && isSameFile(own, user.prefix) ? user : targets.prefixTarget(own, env)];
  return [targets.prefixTarget(targets.SYSTEM_PREFIX, env), ...(user ? [user] : [])];
}

/** Runs `change` with just the rights it needs: root becomes the folder's owner, and a user goes through sudo. */
function changeFiles(target: targets.Target, again: readonly string[], change: () => string[], env: Env): boolean {
  if (!isRoot() && targets.needsRoot(target)) return throughSudo(target, again, env);
  becomeOwnerOf(location(target));
  // What root installs is for everyone, however private its umask.
  if (isRoot()) process.umask(0o022);
  for (const warning of change()) say(`warning: ${warning}`);
  return true;
}

function throughSudo({ prefix }: targets.Target, [command, ...options]: readonly string[], env: Env): boolean {
  const sudo = findProgram("sudo", env.PATH);
  if (!sudo)
    throw about(prefix, new NdsThumbError("io", "needs root, and there is no sudo: run as root, or use --user"));
  print(`Using sudo to change ${prefix}.`);
  const args = ["--", ...ownCommand(), command!, "--files-only", "--prefix", prefix, ...options];
  return spawnSync(sudo, args, { stdio: "inherit" }).status === 0;
}

/** The install stands even if this fails. */
function clearFailures(env: Env): number {
  try {
    return clearRomFailures(becomeCacheOwner(env));
  } catch (error) {
    say(`warning: failure records were not cleared: ${asFailure(error).message}`);
    return 0;
  }
}
