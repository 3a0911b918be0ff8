/** The one shape of all that we know about a file manager. docs/file-managers.md says which versions were tried. */
import type { CacheSize } from "../freedesktop/cache-sizes.ts";
import type { Env } from "../system/names.ts";

/** Something that keeps icons away, and the shell command that removes it, if there is one. */
export interface Blocker {
  readonly text: string;
  readonly fix?: string;
  /** Whether a folder's own switch overrides it. */
  readonly yieldsToFolder?: boolean;
}

/** Something that a file manager needs, and lacks or may lack. */
export interface Requirement extends Blocker {
  /** Whether it could not be found out. */
  readonly isUnchecked?: boolean;
}

/** A setting that keeps icons away from some folders only. */
export interface FolderBlocker extends Blocker {
  readonly folders: readonly string[];
}

export interface FolderSettings {
  readonly blockers: readonly FolderBlocker[];
  /** The folders whose own switch is on. */
  readonly switchedOn?: readonly string[];
  /** Those whose settings could not be read. */
  readonly unread?: readonly string[];
}

export interface Settings {
  /** All that has switched previews off. */
  readonly off: readonly Blocker[];
  readonly isUnreadable?: boolean;
  /** Whether it is known to leave out some folders, even before any is named. */
  readonly skipsFolders?: boolean;
  readonly sizeLimit: { readonly bytes: number; readonly fix: string } | null;
  /** The types of mount that it counts as remote. */
  readonly remoteMounts: RegExp;
  /** What keeps previews from files on those; null if nothing does. */
  readonly remote: Blocker | null;
}

export interface FileManager {
  /** Its program's name, and what `--file-manager` calls it. */
  readonly id: string;
  readonly name: string;
  /** Its desktop files, without the ending. */
  readonly launchers: readonly string[];
  /** The values of XDG_CURRENT_DESKTOP, in lower case, under which it is the default. */
  readonly desktops: readonly string[];
  /** The command that ends it; null if we know none that is sure to work, and then logging out is offered. */
  readonly restart: string | null;
  /** Whether it also draws its own desktop, and so runs until the user logs out. */
  readonly drawsDesktop?: boolean;
  /** Whether it runs thumbnailers where they see only /usr. Null if that cannot be found out. */
  readonly isSandboxed: (env: Env) => boolean | null;
  /** How it picks among several thumbnailers for one type. Their rank is their folder's place in XDG_DATA_DIRS. */
  readonly picks: "by-rank" | "by-rank-if-runnable" | "unranked";
  /** Whether it can run the script in an entry, which takes undoing every kind of escape in Exec. */
  readonly runsScript: boolean;
  /** Whether it shows a cached thumbnail for a type that has no thumbnailer. */
  readonly showsAnyCachedThumbnail: boolean;
  /** The one size of cached thumbnail that it reads, if it takes no other. */
  readonly onlyCacheSize?: CacheSize;
  /** Whether it draws nothing unless the thumbnail cache is the user's, has their group, and can be read and written. */
  readonly checksCacheOwnership?: boolean;
  /** Whether it draws a checkerboard behind transparent pixels, and not the window's colour. */
  readonly drawsCheckerboard?: boolean;
  /** How the name of its folder in `thumbnails/fail` starts, if it keeps failure records. */
  readonly failureFolder: string | null;
  /** Whether it obeys a failure record even after the file has changed. */
  readonly obeysOldFailures?: boolean;
  /** The URIs whose hash may name a file's cached thumbnail, if not just GLib's. `resolved` follows links. */
  readonly cacheUris?: (glib: { given: string; resolved: string }) => string[];
  readonly settings: (type: string, env: Env) => Settings;
  /** Its settings for these folders, if it has any for single folders. */
  readonly folderSettings?: (folders: readonly string[], env: Env) => FolderSettings;
  /** What keeps it from running any thumbnailer, such as a missing package. */
  readonly missingRequirement: (env: Env) => Requirement | null;
}

/** GLib maps the paths of this mount back to the locations that they stand for. */
export const GVFS_MOUNT = /^fuse\.gvfsd-fuse$/;

export function localOnly(fix: string): Blocker {
  return { text: "only local files get thumbnails", fix };
}

/** It has no path to put for `%i`, whatever its settings say. */
export const NO_GVFS_PATH: Blocker = {
  text: "this file manager cannot hand such a file to nds-thumb; it can if the share is mounted by NFS or CIFS",
};
