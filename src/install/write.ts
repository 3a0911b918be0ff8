/** Installing and uninstalling. The record always lists at least what is there, so either can be broken off anywhere. */
import { existsSync, lstatSync } from "node:fs";
import { dirname } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { about, attempt, orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { readSmallFile } from "../system/small-file.ts";
import { chooseEntry, type EntryChoice, type Wishes } from "./plan.ts";
import { putFile, removeFile, removeFolders } from "./files.ts";
import { hasMimeDatabase, refreshMimeDatabase, removeUnusedMimeDatabase } from "./mime-database.ts";
import type { Plan } from "./contents.ts";
import { type InstallRecord, readRecord, writeRecord } from "./record.ts";
import { missingFolders, placesIn, type Target } from "./target.ts";

export function applyPlan(plan: Plan, wishes: Wishes, env: Env): { choice: EntryChoice; warnings: string[] } {
  const { target, files } = plan;
  const { entry } = placesIn(target);
  const old = readRecord(target);
  // Our folder with no record is an install that was broken off, or whose damaged record was deleted.
  if (old || !isInstalled(target)) refuseForeignFiles(plan, old?.files ?? []);
  const record = recordFor(plan, old);
  const outdated = old?.files.filter((path) => !record.files.includes(path)) ?? [];

  writeRecord(target, { ...record, files: [...record.files, ...outdated] });
  for (const file of files) putFile(target, file);
  const choice = attempt(() => chooseEntry(target, plan.hasNative, wishes, env));
  // A broken entry hides a working one of lower rank, so none may stay behind a failed check.
  if (choice instanceof NdsThumbError || choice.content === null) removeFile(target, entry);
  else putFile(target, { path: entry, content: choice.content });
  if (choice instanceof NdsThumbError) throw choice;
  const warnings = removeFiles(target, outdated);
  writeRecord(target, record);
  return { choice, warnings: [...warnings, ...refreshMimeDatabase(target, env)] };
}

/** A file that we did not put there is someone's own, and an uninstall would delete what took its place. */
function refuseForeignFiles({ target, files }: Plan, ours: readonly string[]): void {
  for (const { path, content } of [...files, { path: placesIn(target).entry, content: "" }]) {
    const place = target.destdir + path;
    if (ours.includes(path) || !orNull(() => lstatSync(place)) || readSmallFile(place)?.equals(Buffer.from(content)))
      continue;
    throw about(place, new NdsThumbError("io", "not overwritten: no install of ours put it there; move it away first"));
  }
}

/** Returns warnings. */
export function removeInstall(target: Target, env: Env): string[] {
  const places = placesIn(target);
  const record = readRecord(target) ?? { files: [], folders: [], ownsMimeDatabase: false };
  // The entry goes first, so that it never names a program that is gone; the command, which can try again, goes last.
  const isCommand = (path: string): boolean => path === places.command || path.startsWith(`${places.lib}/`);
  const files = [...record.files].reverse();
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

function recordFor({ target, files }: Plan, old: InstallRecord | null): InstallRecord {
  const paths = [...files.map(({ path }) => path), placesIn(target).entry];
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

function removeFiles(target: Target, paths: readonly string[]): string[] {
  const refused = paths.filter((path) => !removeFile(target, path));
  return refused.map((path) => `${path}: left alone: the install record lists it, but it is outside ${target.prefix}`);
}
