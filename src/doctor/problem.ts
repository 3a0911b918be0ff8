import type { ArchiveChoice } from "../freedesktop/mime.ts";

/**
 * What to run. A check offers one only if it changes the thing that the check looked at. Installs are kept apart from
 * other commands, so that they can be merged into one.
 */
export type Fix =
  | { readonly kind: "shell"; readonly command: string }
  | { readonly kind: "install"; readonly archives?: ArchiveChoice }
  | { readonly kind: "cache" };

/** No text names a ROM, so that the ROMs of a folder can be grouped by it. */
export interface Problem {
  /**
   * - `fault`: it keeps icons away.
   * - `doubt`: because of it, the doctor cannot tell whether icons will appear.
   * - `iconless`: a ROM in a folder has no icon to show, which is nothing to repair.
   * - `note`: it keeps no icon away, but the user may want to act.
   * - `skipped`: a lesser check could not be made.
   */
  readonly severity: "fault" | "doubt" | "iconless" | "note" | "skipped";
  /** A sentence, without its capital and its full stop. */
  readonly text: string;
  /** Only a fault has one, and not every fault. */
  readonly fix?: Fix;
  /** Whether a fault that has no command can be fixed in the file manager's own dialog. */
  readonly isFixedInDialog?: boolean;
  /** A whole sentence that follows the text. It may end in a command. */
  readonly advice?: string;
}

export const INSTALL: Fix = { kind: "install" };
export const CACHE: Fix = { kind: "cache" };

export function fault(text: string, fix?: Fix): Problem {
  return { severity: "fault", text, fix };
}

export function faultWithCommand(text: string, command: string | undefined): Problem {
  return command ? fault(text, { kind: "shell", command }) : fault(text);
}

export function doubt(text: string, advice?: string): Problem {
  return { severity: "doubt", text, advice };
}

export function note(text: string, advice?: string): Problem {
  return { severity: "note", text, advice };
}

export function skipped(text: string, advice?: string): Problem {
  return { severity: "skipped", text, advice };
}

export function isFault({ severity }: Problem): boolean {
  return severity === "fault";
}

/** These are spelled in lower case at the start of a sentence too. */
const PROGRAM_NAMES = ["nds-thumb", "tumbler", "bubblewrap", "update-mime-database"];

export function asSentences({ text, advice }: Problem): string {
  const startsWithName = PROGRAM_NAMES.some((name) => text.startsWith(name));
  const sentence = startsWithName ? `${text}.` : `${capitalised(text)}.`;
  return advice ? `${sentence} ${advice}` : sentence;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
