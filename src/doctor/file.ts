/** The links that concern one file. No text names it, so that a folder's files can be grouped by their faults. */
import { basename, dirname } from "node:path";
import { rivalFor } from "../freedesktop/entry.ts";
import { archiveTypes, hasRomMagic, ROM_TYPES } from "../freedesktop/mime.ts";
import { failureFolders, romFailures } from "../freedesktop/rom-records.ts";
import { CACHE_SIZES, glibUri, identify, lookUp, sizeFolder } from "../freedesktop/thumbnail-cache.ts";
import { dataFolders, thumbnailRoot } from "../freedesktop/xdg.ts";
import { iconOf } from "../input/read.ts";
import { hasSureRomName } from "../input/rom-names.ts";
import { isScript, mayUseTools } from "../install/ways.ts";
import { START_SIZE } from "../rom/layout.ts";
import { ask, shellQuote } from "../system/programs.ts";
import { readSmallFile } from "../system/small-file.ts";
import { broken, type Finding, note, ok } from "./problem.ts";
import type { Desktop } from "./desktop.ts";

/** A file that has an icon. */
export interface Subject {
  readonly path: string;
  /** What was named: the file or its folder. */
  readonly named: string;
  /** Null if it cannot be asked. */
  readonly type: string | null;
  readonly size: number;
  readonly needsTool: boolean;
  /** Whether the cache has a current thumbnail of it. */
  readonly isCached: boolean;
}

const PATHS_A_CALL = 200;

/** Asks GLib, as most of the file managers do. */
export function typesOf(paths: readonly string[], { env }: Desktop): (string | null)[] {
  const types: (string | null)[] = [];
  for (let at = 0; at < paths.length; at += PATHS_A_CALL) {
    const uris = paths.slice(at, at + PATHS_A_CALL).map(glibUri);
    const answer = ask("gio", ["info", "-a", "standard::content-type", ...uris], env) ?? "";
    const found = Array.from(answer.matchAll(/^ {2}standard::content-type: (\S+)$/gm), ([, type]) => type!);
    types.push(...(found.length === uris.length ? found : uris.map(() => null)));
  }
  return types;
}

export function toSubject(path: string, named: string, type: string | null, { manager, env }: Desktop): Subject {
  const original = identify(path, (manager?.cacheUri ?? glibUri)(path));
  const isCached = CACHE_SIZES.some((size) => lookUp(sizeFolder(thumbnailRoot(env), size), original).current);
  return { path, named, type, size: Number(original.stamp?.size), needsTool: iconOf(path, null) === null, isCached };
}

/** `byCacheAlone`: no entry of ours can serve the file, so their faults do not matter to it. */
export function checkType(file: Subject, desktop: Desktop): Finding & { readonly byCacheAlone?: boolean } {
  const { type, path, needsTool } = file;
  const { ours, entries, env, reinstall } = desktop;
  if (type === null) return note("not checked: that takes gio, from libglib2.0-bin or glib2");
  const isTaken = ROM_TYPES.includes(type) || ours?.types.includes(type);
  if (isTaken && (!needsTool || (ours && mayUseTools(ours.exec)))) return ok(type);

  if (isTaken || archiveTypes("all").includes(type)) {
    const choice = needsTool || !archiveTypes("zip").includes(type) ? "all" : "zip";
    const rival = isTaken ? undefined : rivalFor(type, entries, env);
    if (rival) return byCache(`it counts as ${type}, which is left to ${rival.path}`, file, desktop);
    const fault = `it counts as ${type}, and takes --archives ${choice}${choice === "all" ? ", which lets the thumbnailer run 7-Zip or bsdtar" : ""}`;
    const isPossible = choice === "zip" || !ours || !isScript(ours.exec);
    if (!isPossible) return byCache(`${fault}; a script in an entry cannot do that`, file, desktop);
    return isShownFromCache(file, desktop) ? byCache(fault, file, desktop) : broken(fault, reinstall(choice));
  }

  const hasRules = dataFolders(env).some((folder) => readSmallFile(`${folder}/mime/globs2`)?.includes(":*.ds.gba\n"));
  if (hasSureRomName(path) || (!hasRules && hasRomMagic(readSmallFile(path, START_SIZE) ?? new Uint8Array(0)))) {
    return broken(`it counts as ${type}: the MIME database lacks our rules`, reinstall());
  }
  return byCache(`it counts as ${type}, so no DS thumbnailer is asked`, file, desktop);
}

function isShownFromCache({ isCached }: Subject, { manager }: Desktop): boolean {
  return isCached && manager?.showsReadyMade !== false;
}

/** For a fault that only a ready-made thumbnail gets around. */
function byCache(fault: string, file: Subject, desktop: Desktop): Finding & { readonly byCacheAlone: true } {
  const { manager, self } = desktop;
  const finding = isShownFromCache(file, desktop)
    ? ok(`${fault}, but the cache has its thumbnail`)
    : broken(fault, manager?.showsReadyMade === false ? undefined : `${self} cache ${shellQuote(file.named)}`);
  return { ...finding, byCacheAlone: true };
}

/** With no file, it looks at the records of all ROMs. */
export function checkFailures(file: Subject | null, { env, manager, self }: Desktop): Finding {
  const root = thumbnailRoot(env);
  // A record is in the right if its ROM has no icon.
  const records = file
    ? failureFolders(root).map((folder) => ({ folder, path: file.path }))
    : romFailures(root).flatMap(({ path, file }) =>
        iconOf(file, null) ? [{ folder: dirname(path), path: file }] : [],
      );
  const blocking = records
    .filter(({ folder, path }) => lookUp(folder, identify(path, glibUri(path))).current)
    .map(({ folder }) => basename(folder));
  if (blocking.length === 0) return ok("no cached failure blocks a retry");
  // Each file manager reads only its own.
  const matters = !manager || blocking.includes(manager.failureFolder ?? "");
  const fix = `${self} cache ${file ? shellQuote(file.named) : "--clear-failures"}`;
  return (matters ? broken : note)(`cached failures block a retry (${[...new Set(blocking)].join(", ")})`, fix);
}
