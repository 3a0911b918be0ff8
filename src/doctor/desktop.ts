/** The desktop that is being checked, and how nds-thumb is installed on it. */
import { dirname } from "node:path";
import { detectFileManager } from "../file-managers/detect.ts";
import type { FileManager } from "../file-managers/profile.ts";
import { type ThumbnailerEntry, installedEntries, isOurs } from "../freedesktop/thumbnailer-entry.ts";
import { ARCHIVE_CHOICES, type ArchiveChoice } from "../freedesktop/mime.ts";
import { dataHome } from "../freedesktop/xdg.ts";
import { ownPrefix } from "../install/assets.ts";
import { readRecord } from "../install/record.ts";
import { isReadOnly, needsRoot, prefixTarget, systemTarget, type Target, userTarget } from "../install/target.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { shellQuote, sudoOrDoas } from "../system/programs.ts";

export interface Desktop {
  readonly env: Env;
  readonly manager: FileManager | null;
  readonly isSandboxed: boolean;
  /** Highest rank first. */
  readonly entries: readonly ThumbnailerEntry[];
  /** The one of ours that counts. */
  readonly ours: ThumbnailerEntry | undefined;
  /** Where to install so that our entry is replaced. */
  readonly target: Target;
  /** The options for that install. `archives` is the least that it must serve. */
  readonly installOptions: (archives: ArchiveChoice) => string[];
}

export function inspectDesktop(namedManager: string | undefined, env: Env): Desktop {
  const manager = detectFileManager(namedManager, env);
  const entries = installedEntries(env);
  const ours = entries.find(isOurs);
  const { target, options } = placeOf(ours, env);
  // The install keeps the earlier choices, so only those that must change are named.
  const earlier = readRecord(target)?.choices ?? {};
  const isPlannedForOther = earlier.force || (earlier.fileManager ?? manager?.id) !== manager?.id;
  const installOptions = (archives: ArchiveChoice): string[] => [
    ...options,
    ...(manager && (namedManager || isPlannedForOther) ? ["--file-manager", manager.id] : []),
    ...(ARCHIVE_CHOICES.indexOf(archives) > ARCHIVE_CHOICES.indexOf(earlier.archives ?? "zip")
      ? ["--archives", archives]
      : []),
  ];
  return { env, manager, isSandboxed: manager?.isSandboxed(env) ?? false, entries, ours, target, installOptions };
}

function placeOf(ours: ThumbnailerEntry | undefined, env: Env): { target: Target; options: string[] } {
  const user = userTarget(env);
  const data = ours && dirname(dirname(ours.path));
  const prefix = data ? dirname(data) : ownPrefix();
  if (data === dataHome(env) || (prefix && isSameFile(prefix, user.prefix)))
    return { target: user, options: ["--user"] };
  // /usr is a package's, and the usual prefix outranks it.
  const system = systemTarget(env);
  const isUsual = !data || !prefix || prefix === system.prefix || prefix === "/usr";
  // Without root, a plain install goes to the home folder.
  const isShut = isReadOnly(system) || (needsRoot(system) && !sudoOrDoas(env));
  if (isUsual) return { target: isShut ? user : system, options: [] };
  return { target: prefixTarget(prefix, env), options: ["--prefix", shellQuote(prefix)] };
}
