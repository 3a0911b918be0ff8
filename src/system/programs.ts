import { accessSync, constants, statSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { orNull } from "./failure.ts";
import { type Env, printable, toBytes } from "./names.ts";

export function canAccess(path: string, mode: number): boolean {
  return orNull(() => accessSync(toBytes(path), mode)) !== null;
}

/** Where a program is, given as a shell would take it. Relative folders in PATH are passed over. */
export function findProgram(name: string, env: Env): string | null {
  const folders = (env.PATH ?? "/usr/local/bin:/usr/bin:/bin").split(":").filter(isAbsolute);
  const places = name.includes("/") ? [name] : folders.map((folder) => join(folder, name));
  return places.find((path) => canAccess(path, constants.X_OK) && statSync(toBytes(path)).isFile()) ?? null;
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
