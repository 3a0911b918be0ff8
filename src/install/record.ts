/** The install record, which every later release must be able to uninstall from. docs/architecture.md has its format. */
import { existsSync, readFileSync } from "node:fs";
import { NdsThumbError } from "../errors.ts";
import { onFile } from "../system/failure.ts";
import { putFile } from "./files.ts";
import { generatedMimeFiles } from "./mime-database.ts";
import { placesIn, type Target } from "./target.ts";

export interface InstallRecord {
  readonly files: readonly string[];
  /** The folders that the install made. */
  readonly folders: readonly string[];
  /** Whether the MIME database beside our package was first generated for it. */
  readonly ownsMimeDatabase: boolean;
}

const VERSION = 1;

export function readRecord(target: Target): InstallRecord | null {
  const path = target.destdir + placesIn(target).record;
  return existsSync(path) ? onFile(path, () => parseRecord(readFileSync(path, "utf8"))) : null;
}

/** data/remove.sh reads this with no Node, and counts on one path a line. */
export function writeRecord(target: Target, record: InstallRecord): void {
  const mimeFiles = record.ownsMimeDatabase ? generatedMimeFiles(target) : [];
  const content = `${JSON.stringify({ version: VERSION, ...record, mimeFiles }, null, 2)}\n`;
  putFile(target, { path: placesIn(target).record, content });
}

function parseRecord(text: string): InstallRecord {
  const { version, files, folders, ownsMimeDatabase } = parseObject(text);
  if (typeof version === "number" && version > VERSION) {
    throw new NdsThumbError("io", "written by a later nds-thumb; use that one to uninstall");
  }
  if (version !== VERSION || !isPathList(files) || !isPathList(folders)) {
    throw new NdsThumbError("io", "the install record is damaged; delete it and install again");
  }
  return { files, folders, ownsMimeDatabase: ownsMimeDatabase === true };
}

function parseObject(text: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

function isPathList(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((path) => typeof path === "string" && !path.includes("\0"));
}
