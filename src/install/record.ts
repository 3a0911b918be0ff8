/** The install record, which every later release must be able to uninstall from. docs/architecture.md has its format. */
import { dirname } from "node:path";
import { ENTRY_NAME, readEntry } from "../freedesktop/thumbnailer-entry.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import { readSmallFile } from "../system/small-file.ts";
import { mayUseTools } from "./backends.ts";
import { type Choices, validChoices } from "./choices.ts";
import { putFile } from "./put-file.ts";
import { formerPrefix, isLinkedTo, type RecordedPaths, relocate } from "./relocate.ts";
import { placesIn, type Target } from "./target.ts";

export const RECORD_VERSION = 1;

export interface InstallRecord {
  readonly version: number;
  readonly release: string;
  readonly data: string;
  readonly choices: Choices;
  /** Whether the MIME database beside our package was first generated for it. */
  readonly ownsMimeDatabase: boolean;
  readonly files: readonly string[];
  /** The folders that the install made. */
  readonly folders: readonly string[];
}

export interface FoundRecord extends InstallRecord {
  /** Whether the install was moved or copied here. If so, its own programs still look for the old place. */
  readonly hasMoved: boolean;
  /** The prefix that the install is really in, if here there are only links to it. */
  readonly linkedTo: string | null;
}

/** The releases that called themselves 1.0.0 noted neither that, nor their data folder, nor the choices. */
const UNNAMED_RELEASE = "1.0.0";

/** Null if there is none, or if it is damaged. Of a later version, only `version` means anything. */
export function readRecord(target: Target): FoundRecord | null {
  const fields = parseObject(readSmallFile(target.destdir + placesIn(target).record));
  const { version, release, choices } = fields;
  if (typeof version !== "number" || version < 1) return null;
  const recorded =
    version > RECORD_VERSION ? { data: target.data, files: [], folders: [] } : recordedPathsIn(fields, target);
  if (!recorded) return null;

  const oldPrefix = formerPrefix(recorded.files, target);
  const linkedTo = oldPrefix !== null && isLinkedTo(oldPrefix, target) ? oldPrefix : null;
  const hasMoved = oldPrefix !== null && linkedTo === null;
  const paths = hasMoved ? relocate(recorded, oldPrefix, target) : recorded;
  const entry = placesIn({ ...target, data: paths.data }).entry;
  return {
    version,
    release: typeof release === "string" ? release : UNNAMED_RELEASE,
    choices: choices ? validChoices(choices) : choicesShownBy(target.destdir + entry),
    ownsMimeDatabase: fields.ownsMimeDatabase === true,
    ...paths,
    hasMoved,
    linkedTo,
  };
}

export function writeRecord(target: Target, record: InstallRecord): void {
  const { version, release, data, choices, ownsMimeDatabase, files, folders } = record;
  const json = JSON.stringify({ version, release, data, choices, ownsMimeDatabase, files, folders }, null, 2);
  putFile(target, { path: placesIn(target).record, content: `${json}\n` });
}

function recordedPathsIn({ data, files, folders }: Record<string, unknown>, target: Target): RecordedPaths | null {
  if (!isPathList(files) || !isPathList(folders)) return null;
  if (typeof data === "string") return { data, files, folders };
  const entry = files.find((path) => path.endsWith(`/thumbnailers/${ENTRY_NAME}`));
  return { data: entry ? dirname(dirname(entry)) : target.data, files, folders };
}

function choicesShownBy(entryPath: string): Choices {
  const { exec, types } = readEntry(entryPath);
  const hasArchives = types.length > ROM_TYPES.length;
  if (hasArchives && mayUseTools(exec)) return { archives: "all" };
  // The first release had no --archives: its entry has only the ROM types too, but no --no-tools.
  if (types.length > 0 && !hasArchives && !mayUseTools(exec)) return { archives: "none" };
  return {};
}

function parseObject(json: Buffer | null): Record<string, unknown> {
  try {
    return { ...(JSON.parse(String(json)) as object) };
  } catch {
    return {};
  }
}

function isPathList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((path) => typeof path === "string" && !path.includes("\0"));
}
