/** The desktop that is being checked, and how nds-thumb is installed on it. */
import { detectFileManager } from "../file-managers/detect.ts";
import type { FileManager } from "../file-managers/profile.ts";
import { type ThumbnailerEntry, installedEntries, isOurs } from "../freedesktop/thumbnailer-entry.ts";
import { ARCHIVE_CHOICES, type ArchiveChoice } from "../freedesktop/mime.ts";
import { placeOptions, runningCommand } from "../install/commands.ts";
import { findInstalls, type Install } from "../install/installs.ts";
import { readRecord } from "../install/record.ts";
import { isReadOnly, needsRoot, systemTarget, type Target, userTarget } from "../install/target.ts";
import type { Env } from "../system/names.ts";
import { sudoOrDoas } from "../system/programs.ts";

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
  /** How to run nds-thumb. */
  readonly command: string;
  /** The options for that install. `archives` is the least that it must serve. */
  readonly installOptions: (archives: ArchiveChoice) => string[];
}

export function inspectDesktop(namedManager: string | undefined, env: Env): Desktop {
  const manager = detectFileManager(namedManager, env);
  const entries = installedEntries(env);
  const ours = entries.find(isOurs);
  const installs = findInstalls(env);
  const target = targetToRepair(installs[0], env);
  const options = target.kind === "system" ? [] : placeOptions(target);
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
  return {
    env,
    manager,
    isSandboxed: manager?.isSandboxed(env) ?? false,
    entries,
    ours,
    target,
    installOptions,
    command: runningCommand(installs, env),
  };
}

function targetToRepair(install: Install | undefined, env: Env): Target {
  if (install?.kind === "user") return userTarget(env);
  if (install?.kind === "prefix") return install.target;
  // /usr is a package's, and the usual prefix outranks it.
  const system = systemTarget(env);
  const isShut = isReadOnly(system) || (needsRoot(system) && !sudoOrDoas(env));
  return isShut ? userTarget(env) : system;
}
