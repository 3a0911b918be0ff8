import { basename } from "node:path";
import { ENTRY_NAME } from "../freedesktop/thumbnailer-entry.ts";
import { configFolders, configHome } from "../freedesktop/xdg.ts";
import { findProgram } from "../system/find-program.ts";
import type { Env } from "../system/names.ts";
import { shellQuote, versionOf } from "../system/programs.ts";
import { iniCommand, iniValue } from "./ini-settings.ts";
import { type FileManager, localOnly, type Requirement, type Settings } from "./profile.ts";

const GROUP = "PreviewSettings";
const PLUGIN = basename(ENTRY_NAME, ".thumbnailer");
const LARGEST_ROM = String(2 ** 32);

/** KIO 6.13 asks the kernel, and takes any FUSE mount that is not on a disk for remote. KIO 6.30 has a list. */
const REMOTE_TO_OLD_KIO = /^(nfs4?|cifs|smb3|smbfs|autofs|fuse|fuse\..*)$/;
const REMOTE_TO_NEW_KIO = /^(nfs[34]?|cifs|smb3|smbfs|autofs|subfs|afs|ncpfs|9p|fuse\.(sshfs|curlftpfs|kio-fuse))$/;

/** Old KIO resolves a linked folder, and new KIO does not. Qt never escapes `;`, and only new Qt escapes `[` and `]`. */
function cacheUris({ given, resolved }: { given: string; resolved: string }): string[] {
  const asNewQt = [resolved, given].map((uri) => uri.replaceAll("%3B", ";"));
  return [...asNewQt, ...asNewQt.map((uri) => uri.replace(/%5B|%5D/g, decodeURIComponent))];
}

function version(env: Env): number {
  return versionOf("dolphin", { ...env, QT_QPA_PLATFORM: "offscreen" });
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
    // KIO does not tell its version, and the list cannot be older than KIO 6.23, of February 2026.
    remoteMounts: version(env) < 2604 ? REMOTE_TO_OLD_KIO : REMOTE_TO_NEW_KIO,
    remote: Number(value("MaximumRemoteSize")) >= 2 ** 29 ? null : localOnly(set("MaximumRemoteSize", LARGEST_ROM)),
  };
}

/** KIO has run thumbnailer entries since August 2024. */
function missingRequirement(env: Env): Requirement | null {
  const found = version(env);
  if (Number.isNaN(found)) {
    return { text: "Dolphin's version could not be checked; it must be 24.08 or later", isUnchecked: true };
  }
  if (found < 2408) return { text: "this Dolphin is too old to run nds-thumb; upgrade it to 24.08 or later" };
  return null;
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
  showsAnyCachedThumbnail: false,
  failureFolder: null,
  cacheUris,
  settings,
  missingRequirement,
};
