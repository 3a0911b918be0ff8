/** The desktop that is being checked, and how nds-thumb is installed on it. */
import { dirname } from "node:path";
import { detectFileManager } from "../file-managers/detect.ts";
import type { FileManager } from "../file-managers/profile.ts";
import { type Entry, installedEntries, isOurs } from "../freedesktop/entry.ts";
import type { ArchiveChoice } from "../freedesktop/mime.ts";
import { dataHome } from "../freedesktop/xdg.ts";
import { ownPrefix } from "../install/assets.ts";
import { prefixTarget, SYSTEM_PREFIX, type Target, userTarget } from "../install/target.ts";
import { takesAllArchives } from "../install/backends.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";

export interface Desktop {
  readonly env: Env;
  readonly manager: FileManager | null;
  readonly isSandboxed: boolean;
  /** Highest rank first. */
  readonly entries: readonly Entry[];
  /** The one of ours that counts. */
  readonly ours: Entry | undefined;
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
  const installOptions = (archives: ArchiveChoice): string[] => [
    ...options,
    ...(namedManager ? ["--file-manager", namedManager] : []),
    ...(archives === "all" || (ours && takesAllArchives(ours)) ? ["--archives", "all"] : []),
  ];
  return { env, manager, isSandboxed: manager?.isSandboxed(env) ?? false, entries, ours, target, installOptions };
}

function placeOf(ours: Entry | undefined, env: Env): { target: Target; options: string[] } {
  const user = userTarget(env);
  const data = ours && dirname(dirname(ours.path));
  const prefix = data ? dirname(data) : ownPrefix();
  if (data === dataHome(env) || (prefix && isSameFile(prefix, user.prefix)))
    return { target: user, options: ["--user"] };
  // /usr is a package's, and the usual prefix outranks it.
  const isUsual = !data || !prefix || prefix === SYSTEM_PREFIX || prefix === "/usr";
  if (isUsual) return { target: prefixTarget(SYSTEM_PREFIX, env), options: [] };
  return { target: prefixTarget(prefix, env), options: ["--prefix", shellQuote(prefix)] };
}
