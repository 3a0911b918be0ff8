/** Turns fixes into the commands that a user types. */
import { lstatSync } from "node:fs";
import { runsUntilLogout } from "../file-managers/detect.ts";
import { ARCHIVE_CHOICES, type ArchiveChoice } from "../freedesktop/mime.ts";
import { installCommandFor } from "../install/commands.ts";
import { earlierChoices } from "../install/plan.ts";
import { orNull } from "../system/failure.ts";
import { type Env, toBytes } from "../system/names.ts";
import { inFolderOf, shellQuote } from "../system/programs.ts";
import type { Desktop } from "./desktop.ts";
import type { Fix } from "./problem.ts";

/** Each once. The install comes after what it depends on, and before `cache`, whose thumbnails it might remove. */
export function commandsFor(fixes: readonly Fix[], path: string | null, desktop: Desktop): string[] {
  const shellFixes = fixes.filter((fix) => fix.kind === "shell");
  const commands = [...new Set(shellFixes.map(({ command }) => command))];

  const neededArchives = fixes.filter((fix) => fix.kind === "install").map(({ archives }) => archives ?? "none");
  const widest = ARCHIVE_CHOICES.findLast((choice) => neededArchives.includes(choice));
  if (widest) commands.push(installCommand(widest, desktop));

  if (fixes.some(({ kind }) => kind === "cache")) commands.push(cacheCommand(path, desktop));
  return commands;
}

/** `archives` is the least that it must serve. An install keeps earlier choices, so only changes are named. */
export function installCommand(archives: ArchiveChoice, desktop: Desktop): string {
  const { command, target, manager, isManagerNamed, env } = desktop;
  const { earlier } = earlierChoices(target, env);
  const words: string[] = [];

  // Naming a file manager also ends --force.
  if (manager && (isManagerNamed || earlier.force)) words.push("--file-manager", manager.id);

  const isWider = ARCHIVE_CHOICES.indexOf(archives) > ARCHIVE_CHOICES.indexOf(earlier.archives ?? "zip");
  if (isWider) words.push("--archives", archives);
  return installCommandFor(target, words, command);
}

function cacheCommand(path: string | null, desktop: Desktop): string {
  return path === null ? `${desktop.command} cache --clear-failures` : drawCommand(path, [], desktop);
}

/** The command that draws the icons at `path` into the cache. With no path, the user has to fill in FOLDER. */
export function drawCommand(path: string | null, options: readonly string[], { command, manager }: Desktop): string {
  const size = manager?.onlyCacheSize ? ["--size", String(manager.onlyCacheSize)] : [];
  return [command, "cache", ...options, ...size, path === null ? "FOLDER" : shellQuote(path)].join(" ");
}

/** The doctor's command for a folder or for none, with the file manager that was named to it. */
export function doctorCommand({ command, manager, isManagerNamed }: Desktop, folder: string | null = "FOLDER"): string {
  const options = manager && isManagerNamed ? ["--file-manager", manager.id] : [];
  const operands = folder === null ? [] : [shellQuote(folder)];
  return [command, "doctor", ...options, ...operands].join(" ");
}

/** A sentence, without its capital. Closing the windows may leave a service running. */
export function howToRestart({ manager, env }: Desktop): string {
  if (!manager) return "restart your file manager, or log out and in again.";
  if (runsUntilLogout(manager, env)) return `log out and in again, to restart ${manager.name}.`;
  if (!manager.restart) return `restart ${manager.name}, or log out and in again.`;
  return `restart ${manager.name}: ${manager.restart}`;
}

/** Renames a file to a name that is still free. */
export function setAsideCommand(path: string, env: Env): string {
  let freeName = `${path}.disabled`;
  for (let number = 2; orNull(() => lstatSync(toBytes(freeName))); number++) freeName = `${path}.disabled-${number}`;
  return inFolderOf(path, `mv ${shellQuote(path)} ${shellQuote(freeName)}`, env);
}
