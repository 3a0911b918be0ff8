/** Installing and uninstalling. The record always lists at least what is there, so either can be broken off anywhere. */
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { about } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { tryThumbnailer } from "../file-managers/trial.ts";
import { putFile, removeFile, removeFolders } from "./files.ts";
import { hasMimeDatabase, refreshMimeDatabase, removeUnusedMimeDatabase } from "./mime-database.ts";
import type { Plan } from "./plan.ts";
import { type InstallRecord, readRecord, writeRecord } from "./record.ts";
import { missingFolders, placesIn, type Target } from "./target.ts";

/** Returns warnings. */
export function applyPlan(plan: Plan, env: Env): string[] {
  const { target, files, entry } = plan;
  const old = readRecord(target);
  const record = recordFor(plan, old);
  const outdated = old?.files.filter((path) => !record.files.includes(path)) ?? [];

  writeRecord(target, { ...record, files: [...record.files, ...outdated] });
  for (const file of files) putFile(target, file);
  checkThumbnailer(plan);
  if (entry) putFile(target, entry);
  const warnings = removeFiles(target, outdated);
  writeRecord(target, record);
  return [...warnings, ...refreshMimeDatabase(target, env)];
}

/** Returns warnings. */
export function removeInstall(target: Target, env: Env): string[] {
  const places = placesIn(target);
  const record = readRecord(target) ?? { files: [], folders: [], ownsMimeDatabase: false };
  // The entry goes first, so that it never names a program that is gone; the command, which can try again, goes last.
  const isCommand = (path: string): boolean => path === places.command || path.startsWith(`${places.lib}/`);
  const files = record.files.toReversed();
  const warnings = removeFiles(
    target,
    files.filter((path) => !isCommand(path)),
  );
  if (!(record.ownsMimeDatabase && removeUnusedMimeDatabase(target))) {
    warnings.push(...refreshMimeDatabase(target, env));
  }
  warnings.push(...removeFiles(target, files.filter(isCommand)));
  removeFolders(target, record.folders);
  removeFile(target, places.record);
  removeFolders(target, [places.lib, ...record.folders]);
  return warnings;
}

/** True also of an install that was broken off before it had a record. */
export function isInstalled(target: Target): boolean {
  return existsSync(target.destdir + placesIn(target).lib);
}

function recordFor({ target, files, entry }: Plan, old: InstallRecord | null): InstallRecord {
  const paths = [...files, ...(entry ? [entry] : [])].map(({ path }) => path);
  const newFolders = [placesIn(target).record, ...paths]
    .flatMap((path) => missingFolders(dirname(target.destdir + path)))
    .filter((folder) => folder.length > target.destdir.length)
    .map((folder) => folder.slice(target.destdir.length));
  return {
    files: paths,
    folders: [...new Set([...(old?.folders ?? []), ...newFolders])],
    ownsMimeDatabase: old?.ownsMimeDatabase ?? (!target.destdir && !hasMimeDatabase(target)),
  };
}

/** A broken entry hides a working one of lower rank, so none may stay behind a failed check. */
function checkThumbnailer({ target, thumbnailer, sample }: Plan): void {
  const staged = thumbnailer.command.map((path) => (path === process.execPath ? path : target.destdir + path));
  const exec = [...staged.map((word) => word.replaceAll("%", "%%")), "-s", "%s", "%i", "%o"];
  const complaint = tryThumbnailer(exec, sample);
  if (!complaint) return;
  removeFile(target, placesIn(target).entry);
  throw about(staged.at(-1)!, new NdsThumbError("io", `not registered, as it fails on the sample ROM: ${complaint}`));
}

function removeFiles(target: Target, paths: readonly string[]): string[] {
  const refused = paths.filter((path) => !removeFile(target, path));
  return refused.map((path) => `${path}: left alone: the install record lists it, but it is outside ${target.prefix}`);
}
