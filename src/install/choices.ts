/** The options that an install remembers. */
import { FILE_MANAGERS } from "../file-managers/all.ts";
import { ARCHIVE_CHOICES, type ArchiveChoice } from "../freedesktop/mime.ts";
import { parseBackground } from "../image/background.ts";
import { shellQuote } from "../system/programs.ts";

export interface Choices {
  readonly archives?: ArchiveChoice;
  readonly background?: string;
  readonly force?: boolean;
  readonly fileManager?: string;
}

/** The valid ones among the fields of a record, or of a plan from another user's process. */
export function validChoices(value: unknown): Choices {
  const { archives, background, force, fileManager } = { ...(value as Record<string, unknown>) };
  const colour = typeof background === "string" ? parseBackground(background) : "";
  return {
    archives: ARCHIVE_CHOICES.find((choice) => choice === archives),
    background: colour === "" ? undefined : colour,
    force: force === true ? true : undefined,
    fileManager: FILE_MANAGERS.find(({ id }) => id === fileManager)?.id,
  };
}

/** The earlier choices that still hold. */
export function keptChoices(earlier: Choices, given: Choices): Choices {
  const replaced = Object.keys(given);
  // --force has no opposite, so naming a file manager ends it.
  if (given.fileManager) replaced.push("force");
  return Object.fromEntries(Object.entries(earlier).filter(([name]) => !replaced.includes(name)));
}

/** Those that differ from what an install does with no option. */
export function unusualChoices({ archives, background, ...others }: Choices): Choices {
  return {
    ...others,
    archives: archives === "zip" ? undefined : archives,
    background: background === "none" ? undefined : background,
  };
}

/** As they are typed. */
export function asOptions({ archives, background, force, fileManager }: Choices): string[] {
  const words: string[] = [];
  if (archives) words.push("--archives", archives);
  if (background) words.push("--background", shellQuote(background));
  if (force) words.push("--force");
  if (fileManager) words.push("--file-manager", fileManager);
  return words;
}
