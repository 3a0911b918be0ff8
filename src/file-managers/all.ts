import { caja } from "./caja.ts";
import { dolphin } from "./dolphin.ts";
import { nautilus } from "./nautilus.ts";
import { nemo } from "./nemo.ts";
import { pcmanfm } from "./pcmanfm.ts";
import { pcmanfmQt } from "./pcmanfm-qt.ts";
import type { FileManager } from "./profile.ts";
import { thunar } from "./thunar.ts";

export const FILE_MANAGERS: readonly FileManager[] = [nautilus, nemo, caja, thunar, pcmanfm, pcmanfmQt, dolphin];

const NAMINGS = [...new Set(FILE_MANAGERS.map(({ cacheUri }) => cacheUri))];

/** Every URI under which one of them looks for a file's thumbnail, GLib's first. */
export function cacheUris(absolutePath: string): string[] {
  return [...new Set(NAMINGS.map((cacheUri) => cacheUri(absolutePath)))];
}
