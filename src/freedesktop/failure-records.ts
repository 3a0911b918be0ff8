/** A file manager that fails to make a thumbnail leaves a record, and never tries that file again while it is there. */
import { lstatSync, unlinkSync } from "node:fs";
import { hasRomName, hasSureRomName } from "../input/rom-names.ts";
import { pathsIn, readSmallFile } from "../system/small-file.ts";
import { START_SIZE } from "../rom/layout.ts";
import { findHeader } from "../rom/header-signs.ts";
import { onFile, orNull } from "../system/failure.ts";
import { toBytes, toPath } from "../system/names.ts";
import { hasRomMagic } from "./mime.ts";
import { readEntryText } from "./thumbnail-cache.ts";

export interface FailureRecord {
  readonly path: string;
  readonly uri: string;
}

/** One for each program that keeps records. A link could lead anywhere, so none is followed. */
export function failureFolders(root: string): string[] {
  const isFolder = (path: string): boolean => orNull(() => lstatSync(toBytes(path)).isDirectory()) ?? false;
  return isFolder(`${root}/fail`) ? pathsIn(`${root}/fail`).filter(isFolder) : [];
}

export function romFailures(root: string): FailureRecord[] {
  return failureFolders(root)
    .flatMap(pathsIn)
    .map((path) => ({ path, uri: readEntryText(path).get("Thumb::URI") ?? "" }))
    .filter(({ uri }) => hasSureRomName(uri) || (hasRomName(uri) && startsLikeRom(uri)));
}

/** Returns how many there were. */
export function clearRomFailures(root: string): number {
  const records = romFailures(root);
  for (const { path } of records) onFile(path, () => unlinkSync(toBytes(path)));
  return records.length;
}

function startsLikeRom(uri: string): boolean {
  const start = orNull(() => readSmallFile(toPath(uri), START_SIZE));
  return start !== null && (findHeader(start) >= 0 || hasRomMagic(start));
}
