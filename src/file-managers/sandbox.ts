/** The sandbox in which gnome-desktop runs thumbnailers. */
import { lstatSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import { type Env, isWithin, realPath } from "../system/names.ts";
import { errorFromRunning } from "../system/programs.ts";
import { systemPath } from "../system/system-path.ts";

export interface Sandbox {
  /** The words that run a command inside it; null if it cannot be started from here. */
  readonly command: readonly string[] | null;
  /** Why not: null if bubblewrap is missing, else what it says. */
  readonly complaint: string | null;
}

/** The first path in a command that the sandbox lacks. It has /usr and nothing else, so a link out of there is broken. */
export function hiddenFromSandbox(command: readonly string[], env: Env): string | undefined {
  return command.find((word) => word.startsWith("/") && !isInSandbox(word, env));
}

function isInSandbox(path: string, env: Env): boolean {
  const startsInside = ["/usr", "/bin", "/lib"].some((top) => isWithin(systemPath(top, env), path));
  return startsInside && isWithin(systemPath("/usr", env), realPathOfNearest(path));
}

/** Where the path leads, or else the nearest folder above it that exists. */
function realPathOfNearest(path: string): string {
  return orNull(() => realPath(path)) ?? realPathOfNearest(join(path, ".."));
}

export function openSandbox(env: Env): Sandbox {
  const bwrap = findProgram("bwrap", env.PATH);
  if (!bwrap) return { command: null, complaint: null };
  const topFolders = ["/bin", "/lib64", "/lib", "/sbin"].flatMap((path) => {
    const stats = orNull(() => lstatSync(path));
    if (!stats) return [];
    return stats.isSymbolicLink() ? ["--symlink", readlinkSync(path), path] : ["--ro-bind", path, path];
  });
  const fromEtc = ["/etc/ld.so.cache", "/etc/alternatives"].flatMap((path) => ["--ro-bind-try", path, path]);
  const command = [
    ...[bwrap, "--ro-bind", "/usr", "/usr", ...fromEtc, ...topFolders],
    ...["--proc", "/proc", "--dev", "/dev", "--chdir", "/", "--unshare-all", "--die-with-parent"],
  ];
  const complaint = errorFromRunning([...command, "true"]);
  return { command: complaint ? null : command, complaint };
}
