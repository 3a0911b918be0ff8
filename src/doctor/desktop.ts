/** The desktop that is being examined, and the commands that act on it. */
import { dirname } from "node:path";
import { detectFileManager } from "../file-managers/detect.ts";
import type { FileManager, Settings } from "../file-managers/profile.ts";
import { type Entry, installedEntries, isOurs } from "../freedesktop/entry.ts";
import type { ArchiveChoice } from "../freedesktop/mime.ts";
import { dataHome, home } from "../freedesktop/xdg.ts";
import { ownPrefix, typedCommand } from "../install/assets.ts";
import { SYSTEM_PREFIX } from "../install/target.ts";
import { takesAllArchives } from "../install/ways.ts";
import { type Mount, readMounts } from "../system/mounts.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";

export interface Desktop {
  readonly env: Env;
  readonly manager: FileManager | null;
  /** Highest rank first. */
  readonly entries: readonly Entry[];
  /** The one of ours that counts. */
  readonly ours: Entry | undefined;
  /** How the user runs nds-thumb. */
  readonly self: string;
  /** The command that installs again where it is installed now, so that the entry is replaced. */
  readonly reinstall: (archives?: ArchiveChoice) => string;
  readonly settingsFor: (type: string) => Settings | null;
  readonly mountOf: (path: string) => Mount;
}

export function inspectDesktop(namedManager: string | undefined, env: Env): Desktop {
  const manager = detectFileManager(namedManager, env);
  const entries = installedEntries(env);
  const ours = entries.find(isOurs);
  const self = typedCommand(env);
  const options = [...placeOptions(ours, env), ...(namedManager ? ["--file-manager", namedManager] : [])];
  const reinstall = (archives = ours && takesAllArchives(ours) ? "all" : undefined): string =>
    [self, "install", ...options, ...(archives ? ["--archives", archives] : [])].join(" ");
  const known = new Map<string, Settings | null>();
  const settingsFor = (type: string): Settings | null => {
    if (!known.has(type)) known.set(type, manager?.settings(type, env) ?? null);
    return known.get(type) ?? null;
  };
  return { env, manager, entries, ours, self, reinstall, settingsFor, mountOf: readMounts() };
}

function placeOptions(ours: Entry | undefined, env: Env): string[] {
  const data = ours && dirname(dirname(ours.path));
  const prefix = data ? dirname(data) : ownPrefix();
  if (data === dataHome(env) || (prefix && isSameFile(prefix, `${home(env)}/.local`))) return ["--user"];
  // /usr is a package's, and the usual prefix outranks it.
  return !data || !prefix || prefix === SYSTEM_PREFIX || prefix === "/usr" ? [] : ["--prefix", shellQuote(prefix)];
}
