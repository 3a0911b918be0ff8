/** The checks of a file manager's own settings. */
import type { FileManager, FolderBlocker, Settings } from "../file-managers/profile.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import type { Env } from "../system/names.ts";
import type { Desktop } from "./desktop.ts";
import { checkFolderCommand } from "./fix-commands.ts";
import { faultWithCommand, note, type Problem, skipped } from "./problem.ts";
import type { RomFile } from "./rom-file.ts";

const MIB = 1024 ** 2;

export function checkPreviews(manager: FileManager, { off, isUnreadable }: Settings, env: Env): Problem[] {
  const problems: Problem[] = [];
  const missing = manager.missingRequirement(env);
  if (missing) problems.push(faultWithCommand(missing.text, missing.fix));
  for (const { text, fix } of off) problems.push(faultWithCommand(`${text} in ${manager.name}`, fix));
  if (isUnreadable) problems.push(skipped(`${manager.name}'s settings cannot be read, so they were not checked`));
  return problems;
}

export function checkSize({ name }: FileManager, { sizeLimit }: Settings, file: RomFile): Problem[] {
  if (!sizeLimit || file.size <= sizeLimit.bytes) return [];
  const mebibytes = Number((sizeLimit.bytes / MIB).toFixed(2));
  const problem = faultWithCommand(`${name} skips files over ${mebibytes} MiB`, sizeLimit.fix);
  return [{ ...problem, advice: "Raising that limit applies to every kind of file." }];
}

/** For when no ROM is named. */
export function checkSkippedFolders(desktop: Desktop): Problem[] {
  const { manager, env } = desktop;
  if (!manager?.settings(ROM_TYPES[0]!, env).skipsFolders) return [];
  const text = `${manager.name} is set to make no thumbnails in some folders`;
  return [note(text, `To check yours, run: ${checkFolderCommand(desktop)}`)];
}

export function checkFolder(blockers: readonly FolderBlocker[], folder: string): Problem[] {
  return blockers.filter(({ folders }) => folders.includes(folder)).map(({ text, fix }) => faultWithCommand(text, fix));
}

export function checkLocation({ remoteMounts, remote }: Settings, mountType: string): Problem[] {
  if (!remote || !remoteMounts.test(mountType)) return [];
  return [faultWithCommand(`the file is on a network share (${mountType}), and ${remote.text}`, remote.fix)];
}
