import { dirname } from "node:path";
import { containerName } from "../freedesktop/container.ts";
import { askGio, hasGio } from "../freedesktop/gio.ts";
import { findProgram } from "../system/find-program.ts";
import type { Env } from "../system/names.ts";
import { shellQuote, versionOf } from "../system/programs.ts";
import { gsetting, gsettingsPreviews } from "./gsettings.ts";
import { type FileManager, type FolderSettings, NO_GVFS_PATH, type Settings } from "./profile.ts";

const PREFERENCES = "org.nemo.preferences";
const FOLDER_SWITCH = "metadata::show-thumbnails";
const previews = gsettingsPreviews(PREFERENCES, "org.cinnamon.desktop.thumbnailers");

/** The sandbox came with cinnamon-desktop 6.7, whose version Nemo keeps step with. Without bubblewrap it does without. */
function isSandboxed(env: Env): boolean | null {
  if (containerName(env)) return null;
  if (!findProgram("bwrap", env.PATH)) return false;
  // Nemo tells its version only where it has a display, and so not over SSH.
  const version = versionOf("nemo", env);
  return Number.isNaN(version) ? null : version >= 607;
}

function settings(type: string, env: Env): Settings {
  const bytes = Number(/\d+$/.exec(gsetting(PREFERENCES, "thumbnail-limit", env) ?? "")?.[0] ?? 1024 ** 2);
  // To 4 GiB, which no ROM passes. A cached thumbnail is no way around it, because Reload deletes that.
  const fix = `gsettings set ${PREFERENCES} thumbnail-limit 4294967296`;
  const { remote, ...rest } = previews(type, env);
  return {
    ...rest,
    sizeLimit: { bytes, fix },
    remote: versionOf("nemo", env) < 600 ? NO_GVFS_PATH : remote,
  };
}

/** Each folder has a switch of its own, which GVfs keeps. */
function folderSettings(folders: readonly string[], env: Env): FolderSettings {
  if (!hasGio(env) || gsetting(PREFERENCES, "ignore-view-metadata", env) === "true") return { blockers: [] };
  const inherits = gsetting(PREFERENCES, "inherit-show-thumbnails", env) === "true";
  const decidersOf = (folder: string): string[] => (inherits ? withAncestors(folder) : [folder]);

  const asked = [...new Set(folders.flatMap(decidersOf))];
  const switches = askGio(FOLDER_SWITCH, asked, env);
  const setTo = (value: string): string[] => asked.filter((folder) => switches.get(folder)?.toLowerCase() === value);
  const decidedBy = (decider: string): string[] =>
    folders.filter((folder) => decidersOf(folder).find((each) => switches.get(each)) === decider);

  return {
    blockers: setTo("false").map((switchedOff) => ({
      text: `thumbnails are switched off in Nemo for ${switchedOff}`,
      fix: `gio set ${shellQuote(switchedOff)} ${FOLDER_SWITCH} true`,
      folders: decidedBy(switchedOff),
    })),
    switchedOn: setTo("true").flatMap(decidedBy),
    unread: folders.filter((folder) => !switches.has(folder)),
  };
}

function withAncestors(folder: string): string[] {
  return folder === "/" ? [folder] : [folder, ...withAncestors(dirname(folder))];
}

export const nemo: FileManager = {
  id: "nemo",
  name: "Nemo",
  launchers: ["nemo"],
  desktops: ["x-cinnamon", "cinnamon"],
  restart: "nemo -q",
  isSandboxed,
  picks: "by-rank-if-runnable",
  runsScript: true,
  showsAnyCachedThumbnail: true,
  checksCacheOwnership: true,
  failureFolder: "gnome-thumbnail-factory",
  obeysOldFailures: true,
  settings,
  folderSettings,
  missingRequirement: () => null,
};
