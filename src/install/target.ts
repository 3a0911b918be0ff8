import { constants, existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { ENTRY_NAME } from "../freedesktop/thumbnailer-entry.ts";
import { dataHome, home } from "../freedesktop/xdg.ts";
import { withFileName } from "../system/failure.ts";
import { readMounts } from "../system/mounts.ts";
import { type Env, printable } from "../system/names.ts";
import { canAccess, isRoot } from "../system/programs.ts";
import { systemPath } from "../system/system-path.ts";

/** Where an install goes. Every path is as it will be on the running system, without `destdir`. */
export interface Target {
  /** `user` is the home folder, `system` is /usr/local, and `prefix` is any other place. */
  readonly kind: "user" | "system" | "prefix";
  readonly prefix: string;
  readonly data: string;
  /** The folder that a packager stages the files in, or empty. */
  readonly destdir: string;
}

const SYSTEM_PREFIX = "/usr/local";

export function prefixTarget(folder: string, env: Env): Target {
  const prefix = resolve(folder);
  return checked({
    kind: prefix === systemPath(SYSTEM_PREFIX, env) ? "system" : "prefix",
    prefix,
    data: join(prefix, "share"),
    destdir: env.DESTDIR ? resolve(env.DESTDIR) : "",
  });
}

export function systemTarget(env: Env): Target {
  return prefixTarget(systemPath(SYSTEM_PREFIX, env), env);
}

export function userTarget(env: Env): Target {
  const local = prefixTarget(join(home(env), ".local"), env);
  return checked({ ...local, kind: "user", data: dataHome(env) });
}

/** A thumbnailer entry cannot hold a path with a line break, or one that is not UTF-8. */
function checked(target: Target): Target {
  for (const path of [target.prefix, target.data, target.destdir]) {
    if (printable(path) === path) continue;
    const error = new NdsThumbError("invalid-argument", "cannot install under a name that is not plain text");
    throw withFileName(path, error);
  }
  return target;
}

type ProgramPlace = "command" | "native" | "lib" | "record";
type DataPlace = "entry" | "mimePackage" | "manual" | "nativeManual" | "bash" | "zsh" | "fish" | "notices";

export function placesIn({ prefix, data }: Target): Record<ProgramPlace | DataPlace, string> {
  return {
    command: join(prefix, "bin/nds-thumb"),
    native: join(prefix, "bin/nds-thumbnailer"),
    lib: join(prefix, "lib/nds-thumb"),
    record: join(prefix, "lib/nds-thumb/install.json"),
    entry: join(data, "thumbnailers", ENTRY_NAME),
    mimePackage: join(data, "mime/packages/nds-thumb.xml"),
    manual: join(data, "man/man1/nds-thumb.1"),
    nativeManual: join(data, "man/man1/nds-thumbnailer.1"),
    bash: join(data, "bash-completion/completions/nds-thumb"),
    zsh: join(data, "zsh/site-functions/_nds-thumb"),
    fish: join(data, "fish/vendor_completions.d/nds-thumb.fish"),
    notices: join(data, "doc/nds-thumb/NOTICES"),
  };
}

export function nearestExisting(folder: string): string {
  return existsSync(folder) ? folder : nearestExisting(dirname(folder));
}

export function isReadOnly({ destdir, prefix }: Target): boolean {
  const mountOf = readMounts();
  return mountOf(nearestExisting(destdir + prefix)).isReadOnly;
}

/** Whether the prefix is root's and shuts this process out. For a staging folder or a user's own, root is no answer. */
export function needsRoot(target: Target): boolean {
  if (isRoot() || target.destdir) return false;
  if (statSync(nearestExisting(target.prefix)).uid !== 0) return false;
  const folders = Object.values(placesIn(target)).map((path) => nearestExisting(dirname(path)));
  return folders.some((folder) => !canAccess(folder, constants.W_OK));
}

/** Whether an install asks for root. One in the home folder never does, whoever owns that. */
export function installsAsRoot(target: Target): boolean {
  return target.kind !== "user" && needsRoot(target);
}
