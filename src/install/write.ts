/**
 * The write step, run as the owner of the target: root for /usr/local. It changes the files, and keeps the record.
 * The record always lists at least what is there, so it can be broken off anywhere.
 */
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { checkRoomForTrial } from "../file-managers/trial.ts";
import { unwritableMimeFolder } from "../freedesktop/mime.ts";
import { fileError, orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import { type Env, realPath } from "../system/names.ts";
import { inFolderOf, isRoot, packageCommand, shellQuote } from "../system/programs.ts";
import { ASSETS, readAsset } from "./assets.ts";
import { type Backend, entryFor, listBackends, listHostBackends } from "./backends.ts";
import { type Choices, validChoices } from "./choices.ts";
import { chooseBackend, isCandidate, isOutsideSandbox, type Trial } from "./choose-backend.ts";
import { filesToInstall } from "./contents.ts";
import { type Plan, typesFor } from "./plan.ts";
import { putFile } from "./put-file.ts";
import { type InstallRecord, readRecord, RECORD_VERSION, writeRecord } from "./record.ts";
import { removeAllBut } from "./remove.ts";
import { placesIn, type Target } from "./target.ts";

export interface Written extends Trial {
  /** Whether the native program was among those to choose from. */
  readonly hasNative: boolean;
  /** The version that was there before. */
  readonly replaced: string | null;
  readonly warnings: readonly string[];
}

/** Files that are not ours stand where ours should go, so nothing was written. */
export interface Blocked {
  readonly inTheWay: readonly string[];
}

export function write({ target, plan }: { target: Target; plan: Plan }, env: Env): Written | Blocked {
  const places = placesIn(target);
  const files = filesToInstall(target);
  const paths = [...files.map(({ path }) => path), places.entry];
  const old = readRecord(target);
  if (old && old.version > RECORD_VERSION) {
    throw fileError(places.record, "written by a later nds-thumb; uninstall with that one first");
  }
  const inTheWay = filesInTheWay(target, paths, old);
  if (inTheWay.length > 0) return { inTheWay };
  checkRoomForTrial(readAsset(ASSETS.sample));
  const choices = validChoices(plan.choices);
  const backends = plan.container ? listHostBackends(target, choices, env) : listBackends(target, choices, env);
  if (old?.files.includes(places.entry)) checkCanReplaceThumbnailer(target, plan, backends, env);

  const warnings = old ? removeOutdated(target, { ...old, choices }, paths, env) : [];
  const record = recordFor(target, paths, old, choices);
  writeRecord(target, record);
  for (const file of files) putFile(target, file);

  const trial = chooseBackend(backends, target, plan.sandbox, env);
  if (trial.backend) {
    putFile(target, { path: places.entry, content: entryFor(trial.backend.exec, typesFor(choices, plan.leftTo)) });
  } else {
    warnings.push(...removeEntry(target, record, env));
  }
  warnings.push(...refreshMimeDatabase(target, env));
  const hasNative = backends.some(({ isNative }) => isNative);
  return { ...trial, hasNative, replaced: old?.release ?? null, warnings };
}

/** A container that has nothing to offer the desktop must not take away a thumbnailer that works. */
function checkCanReplaceThumbnailer(target: Target, plan: Plan, backends: readonly Backend[], env: Env): void {
  const { container, sandbox } = plan;
  if (!container) return;
  const visible = backends.filter((backend) => sandbox !== "required" || !isOutsideSandbox(backend, env));
  if (visible.some((backend) => isCandidate(backend, sandbox))) return;
  const need = sandbox === "required" ? "if the system outside has gjs" : "by a build with gcc and a static C library";
  const cause = `inside ${container}, this install can only be replaced ${need}`;
  throw fileError(target.prefix, `${cause}, so nothing was changed`);
}

/** Removes the old install's files that the new one does not have. Returns warnings. */
function removeOutdated(target: Target, old: InstallRecord, paths: readonly string[], env: Env): string[] {
  if (old.files.every((path) => paths.includes(path))) return [];
  // An older release's choices are only in its entry, which may be about to go.
  writeRecord(target, old);
  return [...removeAllBut(paths, target, env).errors];
}

/** A broken entry would hide a working one of lower rank. Returns warnings. */
function removeEntry(target: Target, record: InstallRecord, env: Env): readonly string[] {
  const { entry } = placesIn(target);
  const otherFiles = record.files.filter((path) => path !== entry);
  const { errors } = removeAllBut(otherFiles, target, env);
  if (!exists(target, entry)) writeRecord(target, { ...record, files: otherFiles });
  return errors;
}

function exists({ destdir }: Target, path: string): boolean {
  return orNull(() => lstatSync(destdir + path)) !== null;
}

/** The files that are there, but not ours. With no record that can be read, a file in the record's place is one. */
export function filesInTheWay(target: Target, paths: readonly string[], old: InstallRecord | null): string[] {
  const ours = old?.files.map((path) => inRealFolder(target, path)) ?? [];
  const needed = old ? paths : [placesIn(target).record, ...paths];
  return needed
    .filter((path) => exists(target, path) && !ours.includes(inRealFolder(target, path)))
    .map((path) => target.destdir + path);
}

/** Two paths may lead through a linked folder to one file. */
function inRealFolder({ destdir }: Target, path: string): string {
  const folder = destdir + dirname(path);
  return `${orNull(() => realPath(folder)) ?? folder}/${basename(path)}`;
}

/** The folders on the way to `folder` that do not exist yet, outermost first. */
function missingFolders(folder: string): string[] {
  return existsSync(folder) ? [] : [...missingFolders(dirname(folder)), folder];
}

function recordFor(target: Target, paths: string[], old: InstallRecord | null, choices: Choices): InstallRecord {
  const isThere = (path: string): boolean => exists(target, path);
  const notRemoved = old?.files.filter((path) => !paths.includes(path) && isThere(path)) ?? [];
  const oldFolders = old?.folders.filter(isThere) ?? [];
  return {
    version: RECORD_VERSION,
    release: manifest.version,
    data: target.data,
    choices,
    ownsMimeDatabase: ownsMimeDatabase(target, old),
    files: [...notRemoved, ...paths],
    folders: [...new Set([...oldFolders, ...foldersToMake(target, paths)])],
  };
}

/** Without `destdir`, as the record has them. */
function foldersToMake(target: Target, paths: readonly string[]): string[] {
  const { destdir } = target;
  return [placesIn(target).record, ...paths]
    .flatMap((path) => missingFolders(dirname(destdir + path)))
    .filter((folder) => folder.length > destdir.length)
    .map((folder) => folder.slice(destdir.length));
}

function ownsMimeDatabase({ data, destdir }: Target, old: InstallRecord | null): boolean {
  if (old?.data === data && old.ownsMimeDatabase) return true;
  return !destdir && !existsSync(`${data}/mime/mime.cache`);
}

/** Returns a warning if it fails. A packager's staging folder has no database. */
function refreshMimeDatabase({ data, destdir }: Target, env: Env): string[] {
  if (destdir) return [];
  const folder = `${data}/mime`;
  const program = findProgram("update-mime-database", env.PATH);
  if (!program) return [describeMissingUpdater(folder, env)];
  const { uid, gid } = statSync(folder);
  const owner = isRoot() ? { uid, gid } : {};
  const run = spawnSync(program, [folder], { env, ...owner });
  if (run.status === 0) return [];
  const unwritable = unwritableMimeFolder(folder);
  const failure = unwritable ? `failed, as you may not write in ${unwritable}` : `failed on ${folder}`;
  return [`update-mime-database ${failure}, so .dsi files may get no icons`];
}

function describeMissingUpdater(folder: string, env: Env): string {
  const install = packageCommand("shared-mime-info", env);
  const refresh = inFolderOf(`${folder}/mime.cache`, `update-mime-database ${shellQuote(folder)}`, env);
  // sudo passes on a private umask, which would hide the whole database from everyone else.
  const update = `(umask 022 && ${refresh})`;
  const advice = install ? `To fix that, run: ${install} && ${update}` : `Get shared-mime-info, then run: ${update}`;
  return `update-mime-database is missing, so .dsi files may get no icons. ${advice}`;
}
