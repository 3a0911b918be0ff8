import { configFolders, configHome, dataFolders } from "../freedesktop/xdg.ts";
import type { Env } from "../system/names.ts";
import { packageCommand, shellQuote } from "../system/programs.ts";
import { pathsIn, readSmallFile } from "../system/small-file.ts";
import { iniCommand, iniValue } from "./ini-settings.ts";
import { type FileManager, GVFS_MOUNT, localOnly, type Blocker, type Settings } from "./profile.ts";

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

/** Thunar leaves the work to tumbler, which reads only the first settings file that it finds. */
function tumblerSetting(key: string, wanted: string, env: Env): { value: string | undefined; fix: string } {
  const own = `${configHome(env)}/tumbler/tumbler.rc`;
  const inUse = configFolders(env)
    .map((folder) => `${folder}/tumbler/tumbler.rc`)
    .find((path) => readSmallFile(path));
  // An earlier fix may have made the copy by the time this one runs.
  const copy =
    inUse && inUse !== own
      ? `{ [ -e ${shellQuote(own)} ] || install -Dm644 ${shellQuote(inUse)} ${shellQuote(own)}; } && `
      : "";
  const value = iniValue(inUse ? [inUse] : [], "DesktopThumbnailer", key);
  return { value, fix: copy + iniCommand(own, "DesktopThumbnailer", key, wanted) };
}

function settings(_type: string, env: Env): Settings {
  const mode = property("misc-thumbnail-mode", env);
  const setMode = (to: string): string => setProperty("misc-thumbnail-mode", "string", `THUNAR_THUMBNAIL_MODE_${to}`);
  const disabled = tumblerSetting("Disabled", "false", env);
  const tumblerLimit = tumblerSetting("MaxFileSize", "0", env);
  const limits = [
    {
      bytes: Number(property("misc-thumbnail-max-file-size", env)),
      fix: setProperty("misc-thumbnail-max-file-size", "uint64", "0"),
    },
    { bytes: Number(tumblerLimit.value), fix: tumblerLimit.fix },
  ].filter(({ bytes }) => bytes > 0);
  const fix = limits.map((limit) => limit.fix).join(" && ");
  return {
    off: [
      ...(mode?.endsWith("_NEVER") ? [{ text: "previews are off", fix: setMode("ONLY_LOCAL") }] : []),
      ...(disabled.value === "true" ? [{ text: "tumbler is set to run no thumbnailers", fix: disabled.fix }] : []),
    ],
    sizeLimit: limits.length > 0 ? { bytes: Math.min(...limits.map(({ bytes }) => bytes)), fix } : null,
    remoteMounts: GVFS_MOUNT,
    remote: mode?.endsWith("_ALWAYS") ? null : localOnly(setMode("ALWAYS")),
  };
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
  missingRequirement,
};
