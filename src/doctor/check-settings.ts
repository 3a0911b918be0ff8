/** The checks of a file manager's own settings. */
import type { FileManager, FolderSettings, Settings } from "../file-managers/profile.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import type { Env } from "../system/names.ts";
import type { Desktop } from "./desktop.ts";
import { doctorCommand } from "./fix-commands.ts";
import { doubt, faultWithCommand, note, type Problem, skipped } from "./problem.ts";
import type { RomFile } from "./rom-file.ts";

const MIB = 1024 ** 2;

export function checkRequirement(manager: FileManager, env: Env): Problem[] {
  const missing = manager.missingRequirement(env);
  if (!missing) return [];
  return [missing.isUnchecked ? skipped(missing.text) : faultWithCommand(missing.text, missing.fix)];
}

export function checkPreviews({ name }: FileManager, { off, isUnreadable }: Settings): Problem[] {
  const problems = off.map(({ text, fix }) => faultWithCommand(`${text} in ${name}`, fix));
  if (isUnreadable) problems.push(skipped(`${name}'s settings cannot be read, so they were not checked`));
  return problems;
}

export function checkSizeLimit({ name }: FileManager, { sizeLimit }: Settings, file: RomFile): Problem[] {
  if (!sizeLimit || (file.size ?? 0) <= sizeLimit.bytes) return [];
  const mebibytes = Number((sizeLimit.bytes / MIB).toFixed(2));
  const problem = faultWithCommand(`${name} skips files over ${mebibytes} MiB`, sizeLimit.fix);
  return [{ ...problem, advice: "Raising that limit applies to every kind of file." }];
}

/** The problem with a setting, for a user who can change that only in the file manager itself. */
export function pointToPreferences(problem: Problem, { name }: FileManager): Problem {
  const advice = `To change that, open Edit > Preferences in ${name}.`;
  return { ...problem, fix: undefined, isFixedInDialog: true, advice };
}

/** For when no ROM is named. */
export function checkSkippedFolders(desktop: Desktop): Problem[] {
  const { manager, env } = desktop;
  if (!manager?.settings(ROM_TYPES[0]!, env).skipsFolders) return [];
  const text = `${manager.name} is set to make no thumbnails in some folders`;
  return [note(text, `To check yours, run: ${doctorCommand(desktop)}`)];
}

export function checkFolderSettings(
  { name }: FileManager,
  { blockers, unread }: FolderSettings,
  folder: string,
): Problem[] {
  if (unread?.includes(folder)) return [doubt(`${name}'s settings for single folders cannot be read`)];
  return blockers.filter(({ folders }) => folders.includes(folder)).map(({ text, fix }) => faultWithCommand(text, fix));
}

/** The settings as they hold in a folder whose own switch is on. */
export function inSwitchedOnFolder(settings: Settings): Settings {
  const off = settings.off.filter(({ yieldsToFolder }) => !yieldsToFolder);
  return { ...settings, off, remote: settings.remote?.yieldsToFolder ? null : settings.remote };
}

export function checkLocation({ remoteMounts, remote }: Settings, mountType: string): Problem[] {
  if (!remote || !remoteMounts.test(mountType)) return [];
  return [faultWithCommand(`the file is on a network share (${mountType}), and ${remote.text}`, remote.fix)];
}
