/** What each file is, among the files and folders that a command line names. Every command asks here. */
import { basename } from "node:path";
import { type ErrorCode, NdsThumbError } from "../errors.ts";
import type { Rom } from "../rom/rom.ts";
import { attempt, orNull } from "../system/failure.ts";
import { realPath, toPath } from "../system/names.ts";
import { readSmallFile } from "../system/small-file.ts";
import { ListedArchiveError } from "./archive/errors.ts";
import type { FoundRom } from "./archive/pick-rom.ts";
import { findInInput, type ToolEnv, toRom } from "./read.ts";
import { hasArchiveName, hasRomOnlyName } from "./rom-names.ts";
import { isFolder, type ListedFile, walk } from "./walk.ts";

export interface NoIcon {
  /**
   * - `iconless`: a ROM that has no icon.
   * - `failed`: a ROM, by its name or its content, that cannot be read.
   * - `other`: no ROM.
   */
  readonly kind: "iconless" | "failed" | "unreadable-folder" | "other";
  readonly error: NdsThumbError;
  /** The ROM, if it was found before the error. */
  readonly found: FoundRom | null;
}

export type Scanned = { readonly kind: "rom"; readonly rom: Rom } | NoIcon;

const APPLE_DOUBLE_MAGIC = Buffer.from("00051607", "hex");
const NO_ROM: readonly ErrorCode[] = ["not-a-rom", "no-rom-in-archive"];

/** In the order given. A file that several of the inputs lead to is listed once, under the first. */
export function listFiles(inputs: readonly string[]): ListedFile[] {
  if (inputs.length === 1) return filesOf(inputs[0]!);
  const listed: ListedFile[] = [];
  const fromEarlierInputs = new Map<string, ListedFile>();
  for (const input of inputs) {
    const fromThisInput = new Map<string, ListedFile>();
    for (const file of filesOf(input)) {
      const real = orNull(() => realPath(file.path)) ?? file.path;
      const first = fromEarlierInputs.get(real);
      if (first) {
        first.otherPaths = [...(first.otherPaths ?? []), file.path];
      } else {
        listed.push(file);
        fromThisInput.set(real, file);
      }
    }
    for (const [real, file] of fromThisInput) fromEarlierInputs.set(real, file);
  }
  return listed;
}

/** Every path by which the inputs led to the file. */
export function pathsLeadingTo({ path, otherPaths = [] }: ListedFile): string[] {
  return [path, ...otherPaths];
}

function filesOf(input: string): ListedFile[] {
  const path = pathOf(input);
  if (input === "-") return [{ path, relative: "stdin", namedAs: input }];
  return isFolder(path) ? walk(path) : [{ path, relative: basename(path), namedAs: input }];
}

/** A URI that names no local file stays as it is, and fails when it is read. */
function pathOf(input: string): string {
  return orNull(() => toPath(input)) ?? input;
}

export function scanFile(file: ListedFile, tools: ToolEnv): Scanned {
  if (file.folderError) return { kind: "unreadable-folder", error: file.folderError, found: null };
  const found = attempt(() => findInInput(file.path, tools));
  if (found instanceof NdsThumbError) return { kind: kindOf(file, found), error: found, found: null };
  const rom = attempt(() => toRom(found));
  return rom instanceof NdsThumbError ? { kind: kindOf(file, rom), error: rom, found } : { kind: "rom", rom };
}

function kindOf(file: ListedFile, error: NdsThumbError): NoIcon["kind"] {
  const kind = kindByCause(file, error);
  return kind === "failed" && isAppleDouble(file) ? "other" : kind;
}

function kindByCause({ path, namedAs }: ListedFile, error: NdsThumbError): NoIcon["kind"] {
  const { code } = error;
  if (code === "no-banner" || code === "blank-icon") return "iconless";
  if (code === "encrypted-rom") return isNamedAsWiiWad(path) ? "other" : "iconless";
  if (code === "truncated" || code === "bad-banner" || code === "invalid-argument") return "failed";
  if (code === "io" && namedAs !== null) return "failed";
  if (promisesRom(path)) return "failed";
  if (NO_ROM.includes(code)) return "other";
  return mayHoldRom(path, error) ? "failed" : "other";
}

/** It starts just as a DSi's TAD does. */
function isNamedAsWiiWad(path: string): boolean {
  return path.toLowerCase().endsWith(".wad");
}

/** Game.nds does, and so does Game.nds.gz. */
function promisesRom(path: string): boolean {
  const unpackedName = hasArchiveName(path) ? path.slice(0, path.lastIndexOf(".")) : path;
  return hasRomOnlyName(unpackedName);
}

/** Of a file that could not be read. An archive's list tells; with none, only the name does. */
function mayHoldRom(path: string, error: NdsThumbError): boolean {
  return error instanceof ListedArchiveError ? error.listsRom : hasArchiveName(path);
}

/** macOS keeps a file's extra data in one of these, beside it and under its name. */
function isAppleDouble({ path, namedAs }: ListedFile): boolean {
  const isNamedLikeOne = basename(path).startsWith("._");
  const start = readSmallFile(path, APPLE_DOUBLE_MAGIC.length);
  // Whoever names a file that cannot be read should hear of that.
  if (start === null) return isNamedLikeOne && namedAs === null;
  return isNamedLikeOne || start.equals(APPLE_DOUBLE_MAGIC);
}

/** The named folders in which nothing but other files has been met so far. */
export class FoldersWithoutRom {
  /** Each ends in a slash. */
  readonly paths: Set<string>;

  constructor(inputs: readonly string[]) {
    const folders = inputs.map(pathOf).filter((path) => path !== "-" && isFolder(path));
    this.paths = new Set(folders.map((path) => (path.endsWith("/") ? path : `${path}/`)));
  }

  note(file: ListedFile, kind: Scanned["kind"]): void {
    if (kind === "other" || this.paths.size === 0) return;
    for (const path of pathsLeadingTo(file)) {
      for (const { index } of path.matchAll(/\//g)) this.paths.delete(path.slice(0, index + 1));
    }
  }
}
