/** The settings of tumbler, the service that makes Thunar's thumbnails. */
import { dirname, resolve } from "node:path";
import { escapeValue } from "../freedesktop/key-file.ts";
import { configFolders, configHome, home } from "../freedesktop/xdg.ts";
import { orNull } from "../system/failure.ts";
import { type Env, glibUri, isWithin, toPath } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";
import { readSmallFile } from "../system/small-file.ts";
import { expandTilde } from "../system/users.ts";
import { iniCommand, iniValue } from "./ini-settings.ts";
import type { FolderBlocker, FolderSettings } from "./profile.ts";

/** The group of the plug-in that runs thumbnailer entries. */
const GROUP = "DesktopThumbnailer";

/** tumbler reads only the first that it finds. */
function fileInUse(env: Env): string | undefined {
  const files = configFolders(env).map((folder) => `${folder}/tumbler/tumbler.rc`);
  return files.find((path) => readSmallFile(path));
}

export function tumblerValue(key: string, env: Env): string | undefined {
  const file = fileInUse(env);
  return file && iniValue([file], GROUP, key);
}

/** The command that changes a setting. The user's own file starts as a copy of the system's. */
export function setTumblerValue(key: string, value: string, env: Env): string {
  const own = `${configHome(env)}/tumbler/tumbler.rc`;
  const inUse = fileInUse(env);
  const set = iniCommand(own, GROUP, key, value);
  if (!inUse || inUse === own) return set;
  // An earlier fix may have made the copy by the time this one runs.
  return `{ [ -e ${shellQuote(own)} ] || install -Dm644 ${shellQuote(inUse)} ${shellQuote(own)}; } && ${set}`;
}

export function skipsFolders(env: Env): boolean {
  return listOf("Excludes", env).length > 0 || listOf("Locations", env).length > 0;
}

export function folderSettings(folders: readonly string[], env: Env): FolderSettings {
  const covers = (item: string, folder: string): boolean => isWithin(folderNamedBy(item, env), folder);
  const blockers: FolderBlocker[] = [];

  const excludes = listOf("Excludes", env);
  const excluded = folders.filter((folder) => excludes.some((item) => covers(item, folder)));
  if (excluded.length > 0) {
    const rest = excludes.filter((item) => !excluded.some((folder) => covers(item, folder)));
    const text = `tumbler skips the folder, because of Excludes in ${fileInUse(env)}`;
    blockers.push({ text, fix: setList("Excludes", rest, env), folders: excluded });
  }

  const locations = listOf("Locations", env);
  const outside = folders.filter((folder) => !locations.some((item) => covers(item, folder)));
  if (locations.length > 0 && outside.length > 0) {
    const wider = [...locations, asListItem(commonFolder(outside))];
    const text = `tumbler skips the folder, because of Locations in ${fileInUse(env)}`;
    blockers.push({ text, fix: setList("Locations", wider, env), folders: outside });
  }
  return { blockers };
}

/** A `;` ends each item, unless it is escaped. */
function listOf(key: string, env: Env): string[] {
  const items = tumblerValue(key, env)?.split(/(?<!\\);/) ?? [];
  return items.filter(Boolean).map((item) => item.replaceAll("\\;", ";"));
}

function setList(key: string, items: readonly string[], env: Env): string {
  const escaped = items.map((item) => escapeValue(item).replaceAll(";", "\\;"));
  return setTumblerValue(key, escaped.join(";"), env);
}

/** An item is a path or a URI, and may hold `~`, `~name` and variables. */
function folderNamedBy(item: string, env: Env): string {
  const expanded = expandTilde(item, env).replace(/\$(\w+)/g, (whole, name: string) => env[name] ?? whole);
  const path = orNull(() => toPath(expanded)) ?? expanded;
  return resolve(home(env), path);
}

/** As a URI, any name reaches tumbler unchanged. */
function asListItem(folder: string): string {
  if (/^[\w/ .-]+$/.test(folder)) return folder;
  return glibUri(folder).replaceAll("$", "%24").replaceAll("~", "%7E");
}

function commonFolder(folders: readonly string[]): string {
  let common = folders[0]!;
  while (!folders.every((folder) => isWithin(common, folder))) common = dirname(common);
  return common;
}
