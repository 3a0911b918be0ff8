import { orNull } from "../system/failure.ts";
import { glibUri, realPath } from "../system/names.ts";
import { caja } from "./caja.ts";
import { cosmicFiles } from "./cosmic-files.ts";
import { dolphin } from "./dolphin.ts";
import { nautilus } from "./nautilus.ts";
import { nemo } from "./nemo.ts";
import { pcmanfm } from "./pcmanfm.ts";
import { pcmanfmQt } from "./pcmanfm-qt.ts";
import type { FileManager } from "./profile.ts";
import { thunar } from "./thunar.ts";

export const FILE_MANAGERS: readonly FileManager[] = [
  nautilus,
  nemo,
  caja,
  thunar,
  pcmanfm,
  pcmanfmQt,
  dolphin,
  cosmicFiles,
];

/** Every URI under which these file managers look for a file's thumbnail. For all of them, GLib's comes first. */
export function cacheUris(absolutePath: string, managers: readonly FileManager[] = FILE_MANAGERS): string[] {
  const given = glibUri(absolutePath);
  const real = orNull(() => realPath(absolutePath)) ?? absolutePath;
  const glib = { given, resolved: real === absolutePath ? given : glibUri(real) };
  return [...new Set(managers.flatMap((manager) => manager.cacheUris?.(glib) ?? given))];
}
