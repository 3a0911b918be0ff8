import { constants, existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { withFileName, orNull } from "../system/failure.ts";
import { readMounts } from "../system/mounts.ts";
import { type Env, isSameFile, printable } from "../system/names.ts";
import { canAccess, isRoot } from "../system/programs.ts";
import { systemPath } from "../system/system-path.ts";
import { ENTRY_NAME } from "../freedesktop/thumbnailer-entry.ts";
import { dataHome, home } from "../freedesktop/xdg.ts";
import { ownPrefix } from "./assets.ts";

/** Where an install goes. Every path is as it will be on the running system, without `destdir`. */
export interface Target {
  readonly prefix: string;
  readonly data: string;
  /** The folder that a packager stages the files in, or empty. */
  readonly destdir: string;
  /** For new folders. The XDG specification wants a user's to be private. */
  readonly folderMode: number;
}

export function prefixTarget(prefix: string, env: Env): Target {
  const absolute = resolve(prefix);
  const destdir = env.DESTDIR ? resolve(env.DESTDIR) : "";
  return checked({ prefix: absolute, data: join(absolute, "share"), destdir, folderMode: 0o755 });
}

export function systemTarget(env: Env): Target {
  return prefixTarget(systemPath("/usr/local", env), env);
}

export function userTarget(env: Env): Target {
  return checked({ ...prefixTarget(join(home(env), ".local"), env), data: dataHome(env), folderMode: 0o700 });
}

/** The install that this program is part of; else both usual ones. */
export function likelyTargets(env: Env): Target[] {
  const user = orNull(() => userTarget(env));
  const own = ownPrefix();
  if (own) return [user && isSameFile(own, user.prefix) ? user : prefixTarget(own, env)];
  return [systemTarget(env), ...(user ? [user] : [])];
}

/** A thumbnailer entry cannot hold a path with a line break, or one that is not UTF-8. */
function checked(target: Target): Target {
  const odd = [target.prefix, target.data, target.destdir].find((path) => printable(path) !== path);
  if (odd)
    throw withFileName(
      odd,
      new NdsThumbError("invalid-argument", "cannot install under a name that is not plain text"),
    );
  return target;
}

type Place = "command" | "native" | "lib" | "record" | "entry" | "mimePackage" | "manual" | "nativeManual";

export function placesIn({ prefix, data }: Target): Record<Place | "bash" | "zsh" | "fish" | "notices", string> {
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

function nearest(folder: string): string {
  return existsSync(folder) ? folder : nearest(dirname(folder));
}

export function isReadOnly({ destdir, prefix }: Target): boolean {
  return readMounts()(nearest(destdir + prefix)).isReadOnly;
}

/** Whether the prefix is root's and shuts this process out. For a staging folder or a user's own, root is no answer. */
export function needsRoot(target: Target): boolean {
  if (isRoot() || target.destdir || statSync(nearest(target.prefix)).uid !== 0) return false;
  return Object.values(placesIn(target)).some((path) => !canAccess(nearest(dirname(path)), constants.W_OK));
}
