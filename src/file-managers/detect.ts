import type { Env } from "../system/names.ts";
import { findProgram } from "../system/find-program.ts";
import { FILE_MANAGERS, type FileManager } from "../freedesktop/choices.ts";
import { readGroup } from "../freedesktop/key-file.ts";
import { configHome } from "../freedesktop/xdg.ts";

export const DISPLAY_NAMES: Readonly<Record<FileManager, string>> = {
  nautilus: "Nautilus",
  nemo: "Nemo",
  caja: "Caja",
  thunar: "Thunar",
  pcmanfm: "PCManFM",
  dolphin: "Dolphin",
};

/** To 4 GiB, which no ROM passes. It applies to every file type. */
export const LIFT_NEMO_LIMIT = "gsettings set org.nemo.preferences thumbnail-limit 4294967296";

const BY_DESKTOP: Readonly<Record<string, FileManager>> = {
  gnome: "nautilus",
  unity: "nautilus",
  "x-cinnamon": "nemo",
  cinnamon: "nemo",
  mate: "caja",
  xfce: "thunar",
  lxde: "pcmanfm",
  lxqt: "pcmanfm",
  kde: "dolphin",
};

/** The user's own choice for folders, else the desktop's, else one that is installed. */
export function detectFileManager(env: Env): FileManager | null {
  const defaults = env.HOME ? readGroup(`${configHome(env)}/mimeapps.list`, "Default Applications") : null;
  const chosen = defaults?.get("inode/directory")?.split(";")[0]?.toLowerCase();
  const desktops = env.XDG_CURRENT_DESKTOP?.toLowerCase().split(":") ?? [];
  return (
    FILE_MANAGERS.find((name) => chosen?.includes(name)) ??
    desktops.map((desktop) => BY_DESKTOP[desktop]).find((name) => name) ??
    FILE_MANAGERS.find((name) => findProgram(name, env.PATH)) ??
    null
  );
}
