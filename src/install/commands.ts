/** The commands that a user should type, on a machine that may have several copies of nds-thumb. */
import { constants } from "node:fs";
import { findProgram } from "../system/find-program.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { asRoot, canAccess, inFolderOf, isUnderSudo, shellQuote } from "../system/programs.ts";
import { ownCommand } from "./assets.ts";
import { findInstalls, type Install, isRunning } from "./installs.ts";
import { placesIn, type Target } from "./target.ts";

/** What `nds-thumb` runs in the user's shell. Null if nothing, or if their PATH cannot be seen. */
export function commandOnPath(env: Env): string | null {
  if (isUnderSudo(env)) return null;
  // npx and npm put folders on PATH that the shell will not have.
  const lasting = env.PATH?.split(":").filter((folder) => !folder.endsWith("node_modules/.bin"));
  return findProgram("nds-thumb", lasting?.join(":") ?? "");
}

export function isFirstOnPath(target: Target, env: Env): boolean {
  const found = commandOnPath(env);
  return found !== null && isSameFile(found, placesIn(target).command);
}

/** How to run the copy at this target. */
export function commandAt(target: Target, env: Env): string {
  return isFirstOnPath(target, env) ? "nds-thumb" : shellQuote(placesIn(target).command);
}

/** How to run this very program. */
export function runningCommand(env: Env, installs: readonly Install[] = findInstalls(env)): string {
  const running = installs.find(isRunning);
  return running ? commandAt(running.target, env) : ownCommand().map(shellQuote).join(" ");
}

/** The options that make `install` or `uninstall` act on this target alone. */
export function placeOptions({ kind, prefix }: Target): string[] {
  return kind === "user" ? ["--user"] : ["--prefix", shellQuote(prefix)];
}

/** As `placeOptions`, but none for /usr/local, where an install goes by itself. */
export function installPlaceOptions(target: Target): string[] {
  return target.kind === "system" ? [] : placeOptions(target);
}

/** `command` is how to run the copy that should do it. */
export function installCommandFor(target: Target, options: readonly string[], command: string): string {
  return [command, "install", ...installPlaceOptions(target), ...options].join(" ");
}

/** Ends the phrase "nds-thumb is installed …". */
export function whereIs({ kind, target }: Install): string {
  if (kind === "package") return "as a package in /usr";
  if (kind === "npm") return `by npm in ${target.prefix}`;
  return `in ${target.prefix}`;
}

/** `current` is how to run a copy of this release that is there to stay, if there is one. */
export function removalCommand(install: Install, current: string | null, env: Env): string {
  if (install.kind === "package") return asRoot("apt remove nds-thumb", env);
  if (install.kind === "npm") {
    return inFolderOf(install.lib, `npm rm -g --prefix ${shellQuote(install.target.prefix)} nds-thumb`, env);
  }
  return [uninstallerFor(install, current, env), ...placeOptions(install.target)].join(" ");
}

function uninstallerFor({ target, record }: Install, current: string | null, env: Env): string {
  if (current) return `${current} uninstall`;
  const hasCommand = canAccess(placesIn(target).command, constants.X_OK);
  // After a move, the command of an earlier release would change the old place.
  if (hasCommand && record && !record.hasMoved) return `${commandAt(target, env)} uninstall`;
  return "./install.sh --uninstall";
}
