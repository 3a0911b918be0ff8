import { type Dirent, readdirSync, statSync } from "node:fs";
import type { NdsThumbError } from "../errors.ts";
import { asFailure, orNull } from "../system/failure.ts";
import { isWithin, realPath, toBytes, toName } from "../system/names.ts";
import { isSystemFolder } from "./system-folders.ts";

export interface ListedFile {
  readonly path: string;
  /** The path below the folder that was asked for, or the file's own name. */
  readonly relative: string;
  /** What the command line called it; null for a file that was found in a folder. */
  readonly namedAs: string | null;
  /** Where later inputs led to the same file. */
  otherPaths?: readonly string[];
  /** Only for a folder that could not be read. */
  readonly folderError?: NdsThumbError;
}

/**
 * Every file below `root`, in the order of their names. A link to a folder is followed once at most, and never
 * back to where the walk has come from.
 */
export function walk(root: string): ListedFile[] {
  const base = root.endsWith("/") ? root : `${root}/`;
  const found: ListedFile[] = [];
  const followedLinks = new Set<string>();

  function visit(below: string, realAncestors: readonly string[]): void {
    const real = realPath(base + below);
    if (realAncestors.some((ancestor) => isWithin(real, ancestor))) return;
    for (const [name, entry] of list(base + below)) {
      const relative = below + name;
      const path = base + relative;
      const link = entry.isSymbolicLink();
      if (entry.isDirectory() || (link && isFolder(path))) {
        if (isSystemFolder(real, name) || (link && followedLinks.has(`${real}/${name}`))) continue;
        if (link) followedLinks.add(`${real}/${name}`);
        tryVisit(`${relative}/`, [...realAncestors, real]);
      } else if (entry.isFile() || link) {
        found.push({ path, relative, namedAs: null });
      }
    }
  }

  function tryVisit(below: string, realAncestors: readonly string[]): void {
    try {
      visit(below, realAncestors);
    } catch (error) {
      found.push({ path: base + below, relative: below, namedAs: null, folderError: asFailure(error) });
    }
  }

  tryVisit("", []);
  return found;
}

function list(folder: string): [string, Dirent<Buffer>][] {
  // Where a file system gives no types, Node looks each entry up by name, and only a Buffer keeps a name whole.
  return readdirSync(toBytes(folder), { withFileTypes: true, encoding: "buffer" })
    .map((entry): [string, Dirent<Buffer>] => [toName(entry.name), entry])
    .sort(([one], [other]) => (one < other ? -1 : 1));
}

export function isFolder(path: string): boolean {
  return orNull(() => statSync(toBytes(path)).isDirectory()) ?? false;
}
