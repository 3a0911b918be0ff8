/** The desktop that is being checked, and how nds-thumb is installed on it. */
import type { FileManager } from "../file-managers/profile.ts";
import { installedEntries, type ThumbnailerEntry } from "../freedesktop/thumbnailer-entry.ts";
import { commandAt, runningCommand } from "../install/commands.ts";
import { fileManagerFor, findInstalls, type Install, isAt, rankOf } from "../install/installs.ts";
import { isReadOnly, needsRoot, systemTarget, type Target, userTarget } from "../install/target.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { sudoOrDoas } from "../system/programs.ts";

export interface Desktop {
  readonly env: Env;
  readonly manager: FileManager | null;
  /** Whether the user named it with --file-manager. */
  readonly isManagerNamed: boolean;
  /** Null if that is not known. */
  readonly isSandboxed: boolean | null;
  readonly installs: readonly Install[];
  /** The install that is being checked. */
  readonly install: Install | null;
  /** Its thumbnailer entry, if file managers find it. */
  readonly ours: ThumbnailerEntry | null;
  /** The thumbnailer entries that are no install's, highest rank first. */
  readonly others: readonly ThumbnailerEntry[];
  /** Where an install would go to repair it. */
  readonly target: Target;
  /** How the user can run nds-thumb. */
  readonly command: string;
}

/** It checks the install at `justInstalled` if that is given, and else the one that the desktop uses. */
export function inspectDesktop(namedManager: string | undefined, justInstalled: Target | null, env: Env): Desktop {
  const installs = findInstalls(env, justInstalled ? [justInstalled] : []);
  const install = installs.find((each) => (justInstalled ? isAt(each, justInstalled) : each.kind !== "npm")) ?? null;
  const manager = fileManagerFor(namedManager, install, env);
  const belongsToInstall = ({ path }: ThumbnailerEntry): boolean =>
    installs.some(({ entry }) => entry !== null && isSameFile(entry.path, path));
  return {
    env,
    manager,
    isManagerNamed: namedManager !== undefined,
    isSandboxed: manager ? manager.isSandboxed(env) : null,
    installs,
    install,
    ours: install && install.rank < Infinity ? install.entry : null,
    others: installedEntries(env).filter((entry) => !belongsToInstall(entry)),
    target: targetToRepair(install, env),
    command: justInstalled ? commandAt(justInstalled, env) : runningCommand(env, installs),
  };
}

/** File managers always search the user's own folder, so that is where to go if the usual place will not do. */
function targetToRepair(install: Install | null, env: Env): Target {
  if (install?.kind === "user") return userTarget(env);
  // A package's files are not ours to change, and /usr/local outranks them.
  const usual = install?.kind === "prefix" ? install.target : systemTarget(env);
  const isSearched = rankOf(usual.data, env) < Infinity || (usual === install?.target && install.rank < Infinity);
  const isShut = isReadOnly(usual) || (needsRoot(usual) && !sudoOrDoas(env));
  return isSearched && !isShut ? usual : userTarget(env);
}
