/** What the checks need to know of a file that has an icon. */
import { statSync } from "node:fs";
import { cacheUris } from "../file-managers/all.ts";
import { GVFS_MOUNT } from "../file-managers/profile.ts";
import { CACHE_SIZES, sizeFolder } from "../freedesktop/cache-sizes.ts";
import { askGio } from "../freedesktop/gio.ts";
import { identify, lookUp, type Original } from "../freedesktop/thumbnail-cache.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { iconOf } from "../input/read.ts";
import type { ListedFile } from "../input/walk.ts";
import { orNull } from "../system/failure.ts";
import { readMounts } from "../system/mounts.ts";
import { toBytes } from "../system/names.ts";
import type { Desktop } from "./desktop.ts";

export interface RomFile {
  readonly path: string;
  /** Its name below the folder that is being checked. */
  readonly name: string;
  /** Its MIME type; null if gio is missing or gave no answer. */
  readonly type: string | null;
  /** The kind of file system that it lies on. */
  readonly mountType: string;
  /** Null if it has gone since it was read. */
  readonly size: number | null;
  readonly needsTool: boolean;
  /** Whether the cache has a current thumbnail of it, where the file manager looks for one. */
  readonly isCached: boolean;
  /** The sample ROM stands in for the user's, so its folder says nothing. */
  readonly isSample?: boolean;
}

export function describeFiles(files: readonly ListedFile[], desktop: Desktop): RomFile[] {
  const paths = files.map(({ path }) => path);
  // Most of the file managers ask GLib too.
  const types = askGio("standard::content-type", paths, desktop.env);
  const mountOf = readMounts();
  return files.map((file) => describeFile(file, types.get(file.path) || null, mountOf(file.path).type, desktop));
}

function describeFile(file: ListedFile, type: string | null, mountType: string, desktop: Desktop): RomFile {
  const { path } = file;
  return {
    path,
    name: file.relative,
    type,
    mountType,
    size: orNull(() => statSync(toBytes(path)).size),
    needsTool: iconOf(path, null) === null,
    isCached: !isGvfs(mountType) && hasThumbnail(path, desktop),
  };
}

/** Whether the cache has a current thumbnail of it, in a size that the file manager reads. */
export function hasThumbnail(path: string, desktop: Desktop): boolean {
  const onlySize = desktop.manager?.onlyCacheSize;
  const sizes = onlySize ? [onlySize] : CACHE_SIZES;
  const folders = sizes.map((size) => sizeFolder(thumbnailRoot(desktop.env), size));
  return originalsOf(path, desktop).some((original) => folders.some((folder) => lookUp(folder, original).current));
}

/** File managers know a file on GVfs by the share's address, so they miss a thumbnail that is cached by its path. */
export function isGvfs(mountType: string): boolean {
  return GVFS_MOUNT.test(mountType);
}

/** The file under each URI that the file manager may know it by. */
export function originalsOf(path: string, { manager }: Desktop): Original[] {
  const uris = manager ? cacheUris(path, [manager]) : cacheUris(path);
  return uris.map((uri) => identify(path, uri));
}
