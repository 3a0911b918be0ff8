import { accessSync, constants } from "node:fs";
import { orNull } from "./failure.ts";
import { printable, toBytes } from "./names.ts";

export function canAccess(path: string, mode: number): boolean {
  return orNull(() => accessSync(toBytes(path), mode)) !== null;
}

/** One word for a POSIX shell, safe to show on a terminal too. */
export function shellQuote(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", `'\\''`)}'`;
  const octal = (each: string): string => `\\${each.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const format = toBytes(word)
    .toString("latin1")
    .replace(/[^\w ./]/g, octal);
  return `"$(printf '${format}')"`;
}
