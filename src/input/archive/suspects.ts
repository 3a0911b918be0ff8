/** Which entries seem to be a damaged game, by what was read of them anyway. docs/format.md has the rules. */
import type { ErrorCode } from "../../errors.ts";
import { hasRomName, hasRomOnlyName } from "../rom-names.ts";
import type { ArchiveEntry } from "./candidates.ts";

/** Smaller files of other kinds are ordinary: zlib's source has a Makefile.nds. */
const MIN_GAME_SIZE = 64 * 1024;

/** `cause` is why the entry gives no icon. */
export function isSuspect({ name, size }: ArchiveEntry, cause: ErrorCode): boolean {
  if (cause === "not-a-rom") return hasRomOnlyName(name) && size >= MIN_GAME_SIZE;
  return hasRomName(name) && (cause === "bad-banner" || cause === "truncated");
}
