import { configFolders, dataFolders } from "../freedesktop/xdg.ts";
import type { Env } from "../system/names.ts";
import { packageCommand } from "../system/programs.ts";
import { pathsIn, readSmallFile } from "../system/small-file.ts";
import { type FileManager, GVFS_MOUNT, localOnly, type Blocker, type Settings } from "./profile.ts";
import { folderSettings, setTumblerValue, skipsFolders, tumblerValue } from "./tumbler.ts";

/** Reads the files, because asking xfconf would start its daemon. */
function property(name: string, env: Env): string | undefined {
  const pattern = new RegExp(`<property name="${name}"[^>]* value="(\\w*)"`);
  return configFolders(env)
    .map((folder) => readSmallFile(`${folder}/xfce4/xfconf/xfce-perchannel-xml/thunar.xml`)?.toString() ?? "")
    .map((xml) => pattern.exec(xml)?.[1])
    .find((value) => value !== undefined);
}

function setProperty(name: string, type: string, value: string): string {
  return `xfconf-query -c thunar -p /${name} -n -t ${type} -s ${value}`;
}

function settings(_type: string, env: Env): Settings {
  const mode = property("misc-thumbnail-mode", env);
  const setMode = (to: string): string => setProperty("misc-thumbnail-mode", "string", `THUNAR_THUMBNAIL_MODE_${to}`);
  const off: Blocker[] = [];
  if (mode?.endsWith("_NEVER")) off.push({ text: "previews are off", fix: setMode("ONLY_LOCAL") });
  if (tumblerValue("Disabled", env) === "true") {
    off.push({
      text: "tumbler is set to run no other programs for previews",
      fix: setTumblerValue("Disabled", "false", env),
    });
  }
  return {
    off,
    skipsFolders: skipsFolders(env),
    sizeLimit: sizeLimit(env),
    remoteMounts: GVFS_MOUNT,
    remote: mode?.endsWith("_ALWAYS") ? null : localOnly(setMode("ALWAYS")),
  };
}

/** Thunar and tumbler each have one, in which 0 means none. */
function sizeLimit(env: Env): Settings["sizeLimit"] {
  const name = "misc-thumbnail-max-file-size";
  const limits = [
    { bytes: Number(property(name, env)), fix: setProperty(name, "uint64", "0") },
    { bytes: Number(tumblerValue("MaxFileSize", env)), fix: setTumblerValue("MaxFileSize", "0", env) },
  ].filter(({ bytes }) => bytes > 0);
  if (limits.length === 0) return null;
  return { bytes: Math.min(...limits.map(({ bytes }) => bytes)), fix: limits.map(({ fix }) => fix).join(" && ") };
}

function missingRequirement(env: Env): Blocker | null {
  const services = dataFolders(env).flatMap((folder) => pathsIn(`${folder}/dbus-1/services`));
  if (services.some((path) => path.endsWith(".Thumbnailer1.service"))) return null;
  return { text: "tumbler, which makes Thunar's thumbnails, is not installed", fix: packageCommand("tumbler", env) };
}

export const thunar: FileManager = {
  id: "thunar",
  name: "Thunar",
  launchers: ["thunar", "Thunar", "Thunar-folder-handler", "org.xfce.thunar"],
  desktops: ["xfce"],
  restart: "thunar -q; pkill -x tumblerd",
  isSandboxed: () => false,
  picks: "by-rank",
  runsScript: true,
  showsAnyCachedThumbnail: false,
  failureFolder: null,
  settings,
  folderSettings,
  missingRequirement,
};
