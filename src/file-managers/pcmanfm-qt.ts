import { existsSync } from "node:fs";
import { configFolders, currentDesktops } from "../freedesktop/xdg.ts";
import type { Env } from "../system/names.ts";
import { iniCommand, iniValue } from "./ini-settings.ts";
import { type FileManager, GVFS_MOUNT, NO_GVFS_PATH, type Settings } from "./profile.ts";

function settings(_type: string, env: Env): Settings {
  const filesOf = (profile: string): string[] =>
    configFolders(env).map((folder) => `${folder}/pcmanfm-qt/${profile}/settings.conf`);
  // LXQt starts it with a profile of its own name, and every later window joins that process.
  const profiles = currentDesktops(env).includes("lxqt") ? ["lxqt", "default"] : ["default", "lxqt"];
  const files = profiles.map(filesOf).find(([own]) => existsSync(own!)) ?? filesOf(profiles[0]!);
  const value = (key: string): string | undefined => iniValue(files, "Thumbnail", key);
  const set = (key: string, to: string): string => iniCommand(files[0]!, "Thumbnail", key, to);
  const limit = 1024 * Number(value("MaxExternalThumbnailFileSize"));
  return {
    off: value("ShowThumbnails") === "false" ? [{ text: "previews are off", fix: set("ShowThumbnails", "true") }] : [],
    sizeLimit: limit >= 0 ? { bytes: limit, fix: set("MaxExternalThumbnailFileSize", "-1") } : null,
    remoteMounts: GVFS_MOUNT,
    remote: NO_GVFS_PATH,
  };
}

export const pcmanfmQt: FileManager = {
  id: "pcmanfm-qt",
  name: "PCManFM-Qt",
  launchers: ["pcmanfm-qt"],
  desktops: ["lxqt"],
  restart: null,
  drawsDesktop: true,
  isSandboxed: () => false,
  picks: "unranked",
  runsScript: true,
  showsAnyCachedThumbnail: true,
  failureFolder: null,
  settings,
  missingRequirement: () => null,
};
