/** The one list of the copies of nds-thumb on this machine. Whatever needs to know of another copy asks here. */
import { existsSync, readlinkSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { detectFileManager } from "../file-managers/detect.ts";
import type { FileManager } from "../file-managers/profile.ts";
import { ENTRY_NAME, readEntry, type ThumbnailerEntry } from "../freedesktop/thumbnailer-entry.ts";
import { searchedFolders } from "../freedesktop/xdg.ts";
import { orNull } from "../system/failure.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { pathsIn, readSmallFile } from "../system/small-file.ts";
import { systemPath } from "../system/system-path.ts";
import { ASSETS, ownPlace } from "./assets.ts";
import { type FoundRecord, readRecord } from "./record.ts";
import { placesIn, prefixTarget, systemTarget, type Target, userTarget } from "./target.ts";

export interface Install {
  /** `package` is the .deb. `npm` is the command alone, as `npm install -g` leaves it. */
  readonly kind: Target["kind"] | "package" | "npm";
  readonly target: Target;
  /** The folder that holds its copy of the command's files. */
  readonly lib: string;
  /** Its version, if that can be read. */
  readonly release: string | null;
  /** Null for a package and for npm's copy, which have none, and where it is missing or damaged. */
  readonly record: FoundRecord | null;
  /** Its thumbnailer entry, if it has one. A file of that name is not its own unless its record says so. */
  readonly entry: ThumbnailerEntry | null;
  /** Where its entry stands among the folders that file managers search, from 0. Infinity if they do not find it. */
  readonly rank: number;
}

/** Where the .deb keeps the command's files. */
export const PACKAGE_LIB = "/usr/share/nds-thumb";

/**
 * Every install that this person can have: in the usual places, wherever the environment points, and at `alsoAt`.
 * The one whose thumbnailer the desktop uses comes first.
 */
export function findInstalls(env: Env, alsoAt: readonly Target[] = []): Install[] {
  const targets = [...usualTargets(env), ...alsoAt, ...targetsInEnvironment(env)];
  const candidates = [
    ...targets.map((target) => findInstallAt(target, env)),
    findPackageInstall(env),
    ...targets.map(findNpmInstallAt),
  ];
  const installs: Install[] = [];
  for (const candidate of candidates) {
    // Several paths may lead to one install, as /bin and /usr/bin do.
    if (candidate && !installs.some((known) => isSameInstall(known, candidate))) installs.push(candidate);
  }
  return installs.sort(byRank);
}

function byRank(one: Install, other: Install): number {
  if (one.rank === other.rank) return 0;
  return one.rank < other.rank ? -1 : 1;
}

/** The home folder, if there is one, and /usr/local. */
export function usualTargets(env: Env): Target[] {
  const user = orNull(() => userTarget(env));
  return user ? [user, systemTarget(env)] : [systemTarget(env)];
}

/** Whether `nds-thumb install` put it at this target, and so `nds-thumb uninstall` can remove it from there. */
export function isAt(install: Install, { destdir, prefix }: Target): boolean {
  if (install.kind === "package" || install.kind === "npm") return false;
  return isSameFile(install.target.destdir + install.target.prefix, destdir + prefix);
}

/** Whether the .deb is installed, and this prefix leads to its programs, as / does where /bin is a link. */
export function holdsPackage({ destdir, prefix }: Target, env: Env): boolean {
  const packageBin = destdir + systemPath("/usr/bin", env);
  return isSameFile(`${destdir}${prefix}/bin`, packageBin) && findPackageInstall(env) !== null;
}

/** Whether this very program is part of it. */
export function isRunning(install: Install): boolean {
  return [install.lib, placesIn(install.target).command].some((path) => isSameFile(path, ownPlace()));
}

/** The one that is named, else the one that the install remembers, else the desktop's. */
export function fileManagerFor(named: string | undefined, install: Install | null, env: Env): FileManager | null {
  return detectFileManager(named ?? install?.record?.choices.fileManager, env);
}

/** npm's links may be in the same prefix as an install, and npm expects to find them again. */
export function belongsToNpm(path: string): boolean {
  return orNull(() => readlinkSync(path))?.includes("node_modules/nds-thumb/") ?? false;
}

/** The prefixes of this program, of the data folders, and of the folders on PATH. */
function targetsInEnvironment(env: Env): Target[] {
  const shareFolders = searchedFolders(env).filter((folder) => basename(folder) === "share");
  const pathFolders = env.PATH?.split(":").filter((folder) => folder.startsWith("/")) ?? [];
  const binFolders = pathFolders.filter((folder) => basename(folder) === "bin");
  const prefixes = [dirname(ownPlace()), ...shareFolders, ...binFolders].map((folder) => dirname(folder));
  return prefixes.map((prefix) => orNull(() => prefixTarget(prefix, env))).filter((target) => target !== null);
}

function isSameInstall(one: Install, other: Install): boolean {
  return one.lib === other.lib || isSameFile(one.lib, other.lib);
}

function findInstallAt(place: Target, env: Env): Install | null {
  const record = readRecord(place);
  if (record?.linkedTo) return findInstallAt(prefixTarget(record.linkedTo, env), env);
  const target = { ...place, data: record?.data ?? place.data };
  const lib = target.destdir + placesIn(target).lib;
  if (!record && !hasRemains(target, env)) return null;
  const { entry } = placesIn(target);
  // The package has overwritten the entry of an install that was in /usr before it.
  const hasEntry = record !== null && record.files.includes(entry) && !holdsPackage(target, env);
  const entryPath = hasEntry ? target.destdir + entry : null;
  return { kind: target.kind, target, lib, release: record?.release ?? null, record, ...rankedEntry(entryPath, env) };
}

/** Whether something is left of an install whose record is damaged, or gone, or was never finished. */
function hasRemains(target: Target, env: Env): boolean {
  const { lib, native } = placesIn(target);
  const program = target.destdir + native;
  // A program that is reached through a link is another prefix's.
  const isLinked = isLink(program) || isLink(dirname(program));
  if (existsSync(program) && !isLinked && !holdsPackage(target, env)) return true;
  if (!existsSync(target.destdir + lib)) return false;
  // A folder that an uninstall had to leave holds only files of the user's.
  const names = pathsIn(target.destdir + lib).map((path) => basename(path));
  return names.length === 0 || names.some((name) => name === "dist" || name.startsWith("install.json"));
}

function isLink(path: string): boolean {
  return orNull(() => readlinkSync(path)) !== null;
}

function findPackageInstall(env: Env): Install | null {
  const target = prefixTarget(systemPath("/usr", env), env);
  const lib = target.destdir + systemPath(PACKAGE_LIB, env);
  if (!existsSync(lib)) return null;
  const entryPath = target.destdir + placesIn(target).entry;
  return { kind: "package", target, lib, release: releaseIn(lib), record: null, ...rankedEntry(entryPath, env) };
}

function findNpmInstallAt(target: Target): Install | null {
  const command = target.destdir + placesIn(target).command;
  if (!belongsToNpm(command) || isLink(dirname(command))) return null;
  const lib = join(target.destdir + target.prefix, "lib/node_modules/nds-thumb");
  return { kind: "npm", target, lib, release: releaseIn(lib), record: null, entry: null, rank: Infinity };
}

/** For a copy that has no record. Every release has its version in the first line of its man page. */
function releaseIn(lib: string): string | null {
  const manual = readSmallFile(join(lib, ASSETS.manual))?.toString() ?? "";
  return /^\.TH .* (\d+\.\d+\.\d+)"/.exec(manual)?.[1] ?? null;
}

function rankedEntry(path: string | null, env: Env): Pick<Install, "entry" | "rank"> {
  if (path === null || !existsSync(path)) return { entry: null, rank: Infinity };
  // File managers may find it through a link.
  const index = searchedFolders(env).findIndex((folder) => isSameFile(join(folder, "thumbnailers", ENTRY_NAME), path));
  return { entry: readEntry(path), rank: index < 0 ? Infinity : index };
}

/** The place of a data folder among those that file managers search, from 0; Infinity if it is none of them. */
export function rankOf(dataFolder: string, env: Env): number {
  const index = searchedFolders(env).findIndex((folder) => folder === dataFolder || isSameFile(folder, dataFolder));
  return index < 0 ? Infinity : index;
}
