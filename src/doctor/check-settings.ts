/** The checks of a file manager's own settings. */
import type { FileManager, Settings } from "../file-managers/profile.ts";
import type { Env } from "../system/names.ts";
import { note, type Problem, withCommand } from "./problem.ts";

const MIB = 1024 ** 2;
/** Stands in where no file was named. */
export const LARGEST_CARTRIDGE = { size: 512 * MIB, isCached: false };

export function checkPreviews(manager: FileManager, { off, isUnreadable }: Settings, env: Env): Problem[] {
  const lack = manager.missingRequirement(env);
  return [
    ...(lack ? [withCommand(lack.text, lack.fix)] : []),
    ...off.map(({ text, fix }) => withCommand(`${text} in ${manager.name}`, fix)),
    ...(isUnreadable ? [note(`${manager.name}'s settings cannot be read, so they were not checked`)] : []),
  ];
}

export function checkSize(
  { name }: FileManager,
  { sizeLimit }: Settings,
  file: { size: number; isCached: boolean },
): Problem[] {
  if (!sizeLimit || file.size <= sizeLimit.bytes || (file.isCached && sizeLimit.showsCached)) return [];
  return [withCommand(`${name} skips files over ${Number((sizeLimit.bytes / MIB).toFixed(2))} MiB`, sizeLimit.fix)];
}

export function checkLocation({ remoteMounts, remote }: Settings, mountType: string): Problem[] {
  if (!remote || !remoteMounts.test(mountType)) return [];
  return [withCommand(`the file is on a network share (${mountType}), and ${remote.text}`, remote.fix)];
}
