/** The checks that concern one file. */
import { basename, dirname } from "node:path";
import { cacheUris } from "../file-managers/all.ts";
import { hiddenFromSandbox } from "../file-managers/sandbox.ts";
import { CACHE_SIZES, sizeFolder } from "../freedesktop/cache-sizes.ts";
import { otherThumbnailerFor } from "../freedesktop/thumbnailer-entry.ts";
import { archiveTypes, hasRomMagic, ROM_TYPES } from "../freedesktop/mime.ts";
import { failureFolders, romFailures } from "../freedesktop/cached-roms.ts";
import { identify, lookUp, type Original } from "../freedesktop/thumbnail-cache.ts";
import { dataFolders, thumbnailRoot } from "../freedesktop/xdg.ts";
import { iconOf } from "../input/read.ts";
import { hasRomOnlyName } from "../input/rom-names.ts";
import { isScript, mayUseTools } from "../install/backends.ts";
import { START_SIZE } from "../rom/layout.ts";
import { glibUri } from "../system/names.ts";
import { outputOf } from "../system/programs.ts";
import { readSmallFile } from "../system/small-file.ts";
import type { Desktop } from "./desktop.ts";
import { CACHE, INSTALL, note, type Problem } from "./problem.ts";

/** A file that has an icon. */
export interface RomFile {
  readonly path: string;
  /** Its MIME type; null if that cannot be asked. */
  readonly type: string | null;
  readonly size: number;
  readonly needsTool: boolean;
  /** Whether the cache has a current thumbnail of it. */
  readonly isCached: boolean;
}

export interface TypeCheck {
  readonly problems: readonly Problem[];
  /** False if only a cached thumbnail can give the file its icon. */
  readonly usesThumbnailer: boolean;
}

const PATHS_A_CALL = 200;

/** Asks GLib, as most of the file managers do. */
export function typesOf(paths: readonly string[], { env }: Desktop): (string | null)[] {
  const types: (string | null)[] = [];
  for (let at = 0; at < paths.length; at += PATHS_A_CALL) {
    const uris = paths.slice(at, at + PATHS_A_CALL).map(glibUri);
    const answer = outputOf("gio", ["info", "-a", "standard::content-type", ...uris], env) ?? "";
    const found = Array.from(answer.matchAll(/^ {2}standard::content-type: (\S+)$/gm), ([, type]) => type!);
    types.push(...(found.length === uris.length ? found : uris.map(() => null)));
  }
  return types;
}

/** The file under each URI that the file manager may know it by. */
function originalsOf(path: string, { manager }: Desktop): Original[] {
  return cacheUris(path, manager ? [manager] : undefined).map((uri) => identify(path, uri));
}

export function describeFile(path: string, type: string | null, desktop: Desktop): RomFile {
  const originals = originalsOf(path, desktop);
  const folders = CACHE_SIZES.map((size) => sizeFolder(thumbnailRoot(desktop.env), size));
  const isCached = originals.some((original) => folders.some((folder) => lookUp(folder, original).current));
  return { path, type, size: Number(originals[0]!.stats?.size), needsTool: iconOf(path, null) === null, isCached };
}

/** Whether a file manager will hand a file of this type to our thumbnailer, and that can read it. */
export function checkType(file: RomFile, desktop: Desktop): TypeCheck {
  const { type, path, needsTool } = file;
  const { ours, entries, manager, env } = desktop;
  const byThumbnailer = (...problems: Problem[]): TypeCheck => ({ problems, usesThumbnailer: true });
  const showsCached = manager?.showsAnyCachedThumbnail !== false;
  const byCache = (text: string): TypeCheck => ({
    problems: file.isCached && showsCached ? [] : [{ text, fix: showsCached ? CACHE : undefined }],
    usesThumbnailer: false,
  });

  if (type === null)
    return byThumbnailer(note("file types were not checked: that takes gio, from libglib2.0-bin or glib2"));
  const isServed = ROM_TYPES.includes(type) || ours?.types.includes(type);
  if (isServed && (!needsTool || (ours && mayUseTools(ours.exec) && !getsScript(desktop)))) return byThumbnailer();

  if (isServed || archiveTypes("all").includes(type)) {
    const other = isServed ? undefined : otherThumbnailerFor(type, entries, env);
    if (other) return byCache(`files of the type ${type} are left to ${other.path}`);
    const archives = needsTool || !archiveTypes("zip").includes(type) ? "all" : "zip";
    if (archives === "all" && getsScript(desktop)) {
      return byCache("inside the sandbox, an install outside /usr reads only zip and gzip archives");
    }
    const text =
      archives === "all"
        ? "this kind of archive needs 7-Zip or bsdtar, which the thumbnailer may start only with --archives all"
        : "nds-thumb is not registered for zip and gzip archives";
    return file.isCached && showsCached ? byCache(text) : byThumbnailer({ text, fix: { kind: "install", archives } });
  }

  const hasRules = dataFolders(env).some((folder) => readSmallFile(`${folder}/mime/globs2`)?.includes(":*.ds.gba\n"));
  if (hasRomOnlyName(path) || (!hasRules && hasRomMagic(readSmallFile(path, START_SIZE) ?? new Uint8Array(0)))) {
    return byThumbnailer({ text: `the system does not recognise the file as a ROM, but as ${type}`, fix: INSTALL });
  }
  return byCache(`file managers never ask a DS thumbnailer about a file of the type ${type}`);
}

/** Whether an install registers the script, which can start no tool. */
function getsScript({ isSandboxed, manager, ours, target, env }: Desktop): boolean {
  const hasScript = ours !== undefined && isScript(ours.exec);
  return manager ? isSandboxed && (hasScript || hiddenFromSandbox([target.prefix], env) !== undefined) : hasScript;
}

/** With no path, it looks at the records of all ROMs. */
export function checkFailureRecords(path: string | null, desktop: Desktop): Problem[] {
  const { env, manager } = desktop;
  const root = thumbnailRoot(env);
  // A record is right if its ROM has no icon.
  const records = path
    ? failureFolders(root).map((folder) => ({ folder, file: path }))
    : romFailures(root).flatMap(({ path, file }) => (iconOf(file, null) ? [{ folder: dirname(path), file }] : []));
  const isBlocked = records
    // Each file manager reads only its own.
    .filter(({ folder }) => !manager || (manager.failureFolder && basename(folder).startsWith(manager.failureFolder)))
    .some(({ folder, file }) => originalsOf(file, desktop).some((original) => lookUp(folder, original).current));
  return isBlocked ? [{ text: "the file manager once failed on the file, and will not try it again", fix: CACHE }] : [];
}
