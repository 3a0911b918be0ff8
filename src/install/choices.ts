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
  return {
    archives: ARCHIVE_CHOICES.find((choice) => choice === archives),
    background: parseBackground(String(background)) || undefined,
    force: force === true || undefined,
    fileManager: FILE_MANAGERS.find(({ id }) => id === fileManager)?.id,
  };
}

/** The earlier choices that still hold. `--force` has no opposite, so naming a file manager ends it. */
export function keptChoices(earlier: Choices, given: Choices): Choices {
  const isReplaced = (name: string): boolean => name in given || (name === "force" && "fileManager" in given);
  return Object.fromEntries(Object.entries(earlier).filter(([name]) => !isReplaced(name)));
}

/** As they are typed. Defaults are left out. */
export function asOptions({ archives = "zip", background = "none", force, fileManager }: Choices): string[] {
  return [
    ...(archives === "zip" ? [] : ["--archives", archives]),
    ...(background === "none" ? [] : ["--background", shellQuote(background)]),
    ...(force ? ["--force"] : []),
    ...(fileManager ? ["--file-manager", fileManager] : []),
  ];
}
