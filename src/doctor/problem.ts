export interface Finding {
  /** A `note` is a fault that does not matter to this desktop, or a link that could not be checked. */
  readonly state: "ok" | "note" | "broken";
  readonly text: string;
  /** A shell command. Some faults have none. */
  readonly fix?: string;
}

/** A finding under the name of the link that it is about. */
export type Link = readonly [name: string, finding: Finding];

export function ok(text: string): Finding {
  return { state: "ok", text };
}

export function note(text: string, fix?: string): Finding {
  return { state: "note", text, fix };
}

export function broken(text: string, fix?: string): Finding {
  return { state: "broken", text, fix };
}
