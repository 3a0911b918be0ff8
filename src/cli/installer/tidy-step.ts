import { NdsThumbError } from "../../errors.ts";
import { type CacheChange, tidyCache } from "../../install/tidy-cache.ts";
import { attempt } from "../../system/failure.ts";
import type { Env } from "../../system/names.ts";
import { counted } from "../terminal.ts";

/** The tidy step. If it fails, the install or uninstall still stands. */
export function tidyAndReport(change: CacheChange, env: Env): string[] {
  const tidied = attempt(() => tidyCache(change, env));
  if (tidied instanceof NdsThumbError) return [`Your thumbnail cache was not tidied: ${tidied.message}.`];
  const lines: string[] = [];
  if (tidied.failures > 0) lines.push(`Removed ${counted(tidied.failures, "cached failure record")}.`);
  if (tidied.thumbnails > 0) lines.push(`Removed ${counted(tidied.thumbnails, "outdated ROM thumbnail")}.`);
  if (tidied.recoloured > 0) lines.push(`Changed the background of ${counted(tidied.recoloured, "cached icon")}.`);
  if (tidied.errors.length > 0) lines.push(`Your thumbnail cache was not fully tidied: ${tidied.errors[0]}.`);
  return lines;
}
