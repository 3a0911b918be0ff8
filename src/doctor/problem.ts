import type { ArchiveChoice } from "../freedesktop/mime.ts";

/** What to run. Installs are kept apart from other commands, so that they can be merged into one. */
export type Fix =
  | { readonly kind: "shell"; readonly command: string }
  | { readonly kind: "install"; readonly archives?: ArchiveChoice }
  | { readonly kind: "cache" };

/** No text names a ROM, so that the ROMs of a folder can be grouped by it. */
export interface Problem {
  readonly text: string;
  /** Some problems have none. */
  readonly fix?: Fix;
  /** A note keeps no icon away, as far as can be told. */
  readonly isNote?: boolean;
}

export const INSTALL: Fix = { kind: "install" };
export const CACHE: Fix = { kind: "cache" };

export function withCommand(text: string, command: string | undefined): Problem {
  return command ? { text, fix: { kind: "shell", command } } : { text };
}

export function note(text: string): Problem {
  return { text, isNote: true };
}
