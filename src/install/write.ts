/**
 * Step 2, run as the owner of the target: root for /usr/local. It changes the files, and keeps the record.
 * The record always lists at least what is there, so it can be broken off anywhere.
 */
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { fileError, orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import { type Env, realPath } from "../system/names.ts";
import { isRoot } from "../system/programs.ts";
import { chooseBackend, entryFor, isScript, listBackends, type Trial } from "./backends.ts";
import { type Choices, validChoices } from "./choices.ts";
import { filesToInstall } from "./contents.ts";
import { type Plan, typesFor } from "./plan.ts";
import { putFile } from "./put-file.ts";
import { type InstallRecord, readRecord, RECORD_VERSION, writeRecord } from "./record.ts";
import { removeAllBut } from "./remove.ts";
import { placesIn, type Target } from "./target.ts";

export interface Written extends Trial {
  readonly hasEntry: boolean;
  readonly hasNative: boolean;
  /** The version that was there before. */
  readonly replaced: string | null;
  readonly warnings: readonly string[];
}

export function write({ target, plan }: { target: Target; plan: Plan }, env: Env): Written | { inTheWay: string[] } {
  // What root installs is for everyone, however private its umask.
  if (isRoot()) process.umask(0o022);
  const places = placesIn(target);
  const files = filesToInstall(target);
  const paths = [...files.map(({ path }) => path), places.entry];
  const old = readRecord(target);
  if (old && old.version > RECORD_VERSION) {
    throw fileError(places.record, "written by a later nds-thumb; uninstall with that one first");
  }
  const inTheWay = unlisted(target, old ? paths : [places.record, ...paths], old?.files ?? []);
  if (inTheWay.length > 0) return { inTheWay };

  const choices = validChoices(plan.choices);
  const outdated = old?.files.filter((path) => !paths.includes(path)) ?? [];
  const warnings: string[] = [];
  if (old && outdated.length > 0) {
    // An older release's choices are only in its entry, which may be about to go.
    writeRecord(target, { ...old, choices });
    warnings.push(...removeAllBut(paths, target, env).errors);
  }
  const record = recordFor(target, [...outdated.filter((path) => exists(target, path)), ...paths], old, choices);
  writeRecord(target, record);
  for (const file of files) putFile(target, file);

  const trial = chooseBackend(listBackends(target, paths, choices, env), target, plan.sandbox, env);
  const exec = trial.backend?.exec;
  const hasEntry = exec !== undefined && !(isScript(exec) && plan.fasterEntry);
  if (hasEntry) putFile(target, { path: places.entry, content: entryFor(exec, typesFor({ ...plan, choices })) });
  else {
    // A broken entry would hide a working one of lower rank.
    warnings.push(
      ...removeAllBut(
        record.files.filter((path) => path !== places.entry),
        target,
        env,
      ).errors,
    );
    writeRecord(target, {
      ...record,
      files: record.files.filter((path) => path !== places.entry || exists(target, path)),
    });
  }
  if (!exec && plan.sandbox !== "required") {
    throw fileError(target.destdir + target.prefix, `not registered, as ${trial.faults[0]}`);
  }
  warnings.push(...refreshMimeDatabase(target, env));
  return { ...trial, hasEntry, hasNative: paths.includes(places.native), replaced: old?.release ?? null, warnings };
}

function exists({ destdir }: Target, path: string): boolean {
  return orNull(() => lstatSync(destdir + path)) !== null;
}

/** The files that are there, but not ours. Two paths may lead through a link to one file. */
function unlisted(target: Target, paths: readonly string[], listed: readonly string[]): string[] {
  const real = (path: string): string => `${orNull(() => realPath(target.destdir + dirname(path)))}/${basename(path)}`;
  const ours = listed.map(real);
  return paths
    .filter((path) => exists(target, path) && !ours.includes(real(path)))
    .map((path) => target.destdir + path);
}

/** The folders on the way to `folder` that do not exist yet, outermost first. */
function missingFolders(folder: string): string[] {
  return existsSync(folder) ? [] : [...missingFolders(dirname(folder)), folder];
}

function recordFor(target: Target, files: string[], old: InstallRecord | null, choices: Choices): InstallRecord {
  const { data, destdir } = target;
  const newFolders = [placesIn(target).record, ...files]
    .flatMap((path) => missingFolders(dirname(destdir + path)))
    .filter((folder) => folder.length > destdir.length)
    .map((folder) => folder.slice(destdir.length));
  const folders = [...new Set([...(old?.folders.filter((folder) => exists(target, folder)) ?? []), ...newFolders])];
  const ownsMimeDatabase =
    (old?.data === data && old.ownsMimeDatabase) || (!destdir && !existsSync(`${data}/mime/mime.cache`));
  return { version: RECORD_VERSION, release: manifest.version, data, choices, ownsMimeDatabase, files, folders };
}

/** Returns a warning if it fails. A packager's staging folder has no database. */
function refreshMimeDatabase({ data, destdir }: Target, env: Env): string[] {
  if (destdir) return [];
  const folder = `${data}/mime`;
  const program = findProgram("update-mime-database", env.PATH);
  if (!program) return ["update-mime-database is missing: install shared-mime-info, then run this again"];
  const { uid, gid } = statSync(folder);
  const run = spawnSync(program, [folder], { env, ...(isRoot() ? { uid, gid } : {}) });
  return run.status === 0 ? [] : [`update-mime-database failed on ${folder}`];
}
