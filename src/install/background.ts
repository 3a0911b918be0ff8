import { ROM_TYPES } from "../freedesktop/mime.ts";
import { backgroundIn, hasOurName, installedEntries, isRunnable } from "../freedesktop/thumbnailer-entry.ts";
import type { Env } from "../system/names.ts";
import type { Install } from "./installs.ts";

/** The background of the install that comes first. */
export function backgroundInUse([first]: readonly Install[]): string {
  if (first?.entry) return backgroundIn(first.entry.exec);
  return first?.record?.choices.background ?? "none";
}

/** The one on which file managers draw ROMs with our thumbnailer. Null if they use another, or none. */
export function backgroundDrawn([first]: readonly Install[], env: Env): string | null {
  const forRoms = installedEntries(env).filter(({ types }) => types.includes(ROM_TYPES[0]!));
  const used = forRoms.find((entry) => isRunnable(entry, env)) ?? first?.entry;
  return used && hasOurName(used) ? backgroundIn(used.exec) : null;
}
