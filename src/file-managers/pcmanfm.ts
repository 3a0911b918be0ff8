import { configFolders } from "../freedesktop/xdg.ts";
import type { Env } from "../system/names.ts";
import { iniCommand, iniValue } from "./ini-settings.ts";
import { type FileManager, GVFS_MOUNT, NO_GVFS_PATH, type Settings } from "./profile.ts";

/** Its size limit is for the pictures that it draws itself, and not for thumbnailers. */
function settings(_type: string, env: Env): Settings {
  const files = configFolders(env).map((folder) => `${folder}/libfm/libfm.conf`);
  const isOff = iniValue(files, "ui", "show_thumbnail") === "0";
  const fix = iniCommand(files[0]!, "ui", "show_thumbnail", "1");
  return {
    off: isOff ? [{ text: "previews are off", fix }] : [],
    sizeLimit: null,
    remoteMounts: GVFS_MOUNT,
    remote: NO_GVFS_PATH,
  };
}

export const pcmanfm: FileManager = {
  id: "pcmanfm",
  name: "PCManFM",
  launchers: ["pcmanfm"],
  desktops: ["lxde"],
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
