/** https://specifications.freedesktop.org/basedir-spec/latest/: a relative path in a variable counts as none. */
import { isAbsolute, join, resolve } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { systemPath } from "../system/system-path.ts";

function absolute(path: string | undefined): string | null {
  return path && isAbsolute(path) ? resolve(path) : null;
}

export function home(env: Env): string {
  const folder = absolute(env.HOME);
  if (!folder) throw new NdsThumbError("io", "HOME: not set to an absolute path");
  return folder;
}

export function dataHome(env: Env): string {
  return absolute(env.XDG_DATA_HOME) ?? join(home(env), ".local/share");
}

export function configHome(env: Env): string {
  return absolute(env.XDG_CONFIG_HOME) ?? join(home(env), ".config");
}

export function thumbnailRoot(env: Env): string {
  return join(absolute(env.XDG_CACHE_HOME) ?? join(home(env), ".cache"), "thumbnails");
}

function folderList(list: string | undefined, defaults: readonly string[], env: Env): string[] {
  if (!list) return defaults.map((folder) => systemPath(folder, env));
  return list.split(":").flatMap((path) => absolute(path) ?? []);
}

/** Most important first. */
export function dataFolders(env: Env): string[] {
  const shared = folderList(env.XDG_DATA_DIRS, ["/usr/local/share", "/usr/share"], env);
  return [...new Set([dataHome(env), ...shared])];
}

/** As `dataFolders`, but none if there is no home folder. */
export function searchedFolders(env: Env): string[] {
  return orNull(() => dataFolders(env)) ?? [];
}

export function configFolders(env: Env): string[] {
  return [configHome(env), ...folderList(env.XDG_CONFIG_DIRS, ["/etc/xdg"], env)];
}

/** In lower case, most specific first. */
export function currentDesktops(env: Env): string[] {
  return (env.XDG_CURRENT_DESKTOP ?? "").toLowerCase().split(":").filter(Boolean);
}
