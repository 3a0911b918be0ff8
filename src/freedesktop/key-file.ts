/** The ini-like files of the desktop entry specification. */
import { readSmallFile } from "../system/small-file.ts";

const ESCAPES: Readonly<Record<string, string>> = { s: " ", n: "\n", t: "\t", r: "\r", "\\": "\\" };

/** One group's keys and values; none if the file or the group is missing. */
export function readGroup(path: string, group: string): Map<string, string> {
  const values = new Map<string, string>();
  let inside = false;
  for (const line of readSmallFile(path)?.toString().split("\n") ?? []) {
    if (line.trim().startsWith("[")) inside = line.trim() === `[${group}]`;
    const [, key, value = ""] = /^\s*([^#=]+?)\s*=\s*(.*?)\r?$/.exec(line) ?? [];
    if (inside && key) values.set(key, unescape(value));
  }
  return values;
}

function unescape(value: string): string {
  return value.replace(/\\(.)/g, (whole, letter: string) => ESCAPES[letter] ?? whole);
}

export function escapeValue(value: string): string {
  return value.replaceAll("\\", "\\\\").replaceAll("\n", "\\n");
}
