import { basename } from "node:path";
import { ENTRY_NAME } from "../freedesktop/entry.ts";
import { glibUri } from "../freedesktop/thumbnail-cache.ts";
import { configFolders, configHome } from "../freedesktop/xdg.ts";
import { orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import { type Env, realPath } from "../system/names.ts";
import { shellQuote, versionOf } from "../system/programs.ts";
import { iniCommand, iniValue } from "./ini-settings.ts";
import { type FileManager, localOnly, NFS_AND_SMB_MOUNTS, type Obstacle, type Settings } from "./profile.ts";

const GROUP = "PreviewSettings";
const PLUGIN = basename(ENTRY_NAME, ".thumbnailer");
const LARGEST_ROM = String(2 ** 32);

/** KIO resolves links, and Qt leaves three characters as they are that GLib escapes. */
function cacheUri(path: string): string {
  return glibUri(orNull(() => realPath(path)) ?? path).replace(/%(5B|5D|3B)/g, decodeURIComponent);
}

function settings(_type: string, env: Env): Settings {
  const files = ["dolphinrc", "kdeglobals"].flatMap((name) => configFolders(env).map((folder) => `${folder}/${name}`));
  const value = (key: string): string | undefined => iniValue(files, GROUP, key);
  const set = (key: string, to: string): string => {
    // The limits are shared with other programs, unless Dolphin's own file has one, which would outrank that.
    const file = key === "Plugins" || iniValue(files.slice(0, 1), GROUP, key) ? "dolphinrc" : "kdeglobals";
    if (!findProgram("kwriteconfig6", env.PATH)) return iniCommand(`${configHome(env)}/${file}`, GROUP, key, to);
    return `kwriteconfig6 --file ${file} --group ${GROUP} --key ${key} ${shellQuote(to)}`;
  };
  // With no saved list all are on, and a list of ours alone would switch the others off.
  const plugins = value("Plugins")?.split(",").filter(Boolean);
  const fix = set("Plugins", [...(plugins ?? []), PLUGIN].join(","));
  const bytes = Number(value("MaximumSize"));
  return {
    off: plugins && !plugins.includes(PLUGIN) ? [{ text: `the saved list of previews lacks ${PLUGIN}`, fix }] : [],
    sizeLimit: bytes > 0 ? { bytes, fix: set("MaximumSize", LARGEST_ROM) } : null,
    remote: Number(value("MaximumRemoteSize")) >= 2 ** 29 ? null : localOnly(set("MaximumRemoteSize", LARGEST_ROM)),
  };
}

/** KIO has read entries since August 2024. */
function lacks(env: Env): Obstacle | null {
  const isOld = versionOf("dolphin", { ...env, QT_QPA_PLATFORM: "offscreen" }) < 2408;
  return isOld ? { text: "this Dolphin ignores thumbnailer entries; upgrade it to 24.08 or later" } : null;
}

export const dolphin: FileManager = {
  id: "dolphin",
  name: "Dolphin",
  launchers: ["org.kde.dolphin", "dolphin"],
  desktops: ["kde"],
  restart: null,
  isSandboxed: () => false,
  picks: "unranked",
  runsScript: false,
  showsReadyMade: false,
  failureFolder: null,
  remoteMounts: NFS_AND_SMB_MOUNTS,
  cacheUri,
  settings,
  lacks,
};
