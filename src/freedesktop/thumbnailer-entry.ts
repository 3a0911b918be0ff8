/** `.thumbnailer` entries: writing ours, and finding those that compete with it. */
import { basename } from "node:path";
import { parseBackground } from "../image/background.ts";
import { findProgram } from "../system/find-program.ts";
import type { Env } from "../system/names.ts";
import { pathsIn } from "../system/small-file.ts";
import { escapeValue, readGroup } from "./key-file.ts";
import { searchedFolders } from "./xdg.ts";

/** PCManFM orders entries by a hash of their names. This one beats gnome-nds-thumbnailer's; `nds-thumbnailer` loses. */
export const ENTRY_NAME = "nds-icon-thumbnailer.thumbnailer";

export interface ThumbnailerEntry {
  readonly path: string;
  /** Exec, split into words, with its `%` codes. */
  readonly exec: readonly string[];
  readonly tryExec: string | undefined;
  readonly types: readonly string[];
}

/** The words of Exec: a command, which stays text, and then words that may be `%` codes. */
export function execWords(command: readonly string[], codes: readonly string[]): string[] {
  return [...command.map(escapeCodes), ...codes];
}

export function escapeCodes(text: string): string {
  return text.replaceAll("%", "%%");
}

/** The words of Exec as they are run, apart from the codes. */
export function commandOf(exec: readonly string[]): string[] {
  return exec.filter((word) => !/^%[siuo]$/.test(word)).map((word) => word.replaceAll("%%", "%"));
}

export function backgroundIn(exec: readonly string[]): string {
  const at = exec.indexOf("--background");
  return (at >= 0 && parseBackground(exec[at + 1] ?? "")) || "none";
}

export function formatEntry(exec: readonly string[], types: readonly string[], comment: readonly string[]): string {
  const quote = (word: string): string => (/^[\w/.+%-]+$/.test(word) ? word : `"${word.replace(/["`$\\]/g, "\\$&")}"`);
  return [
    ...comment.map((line) => `# ${line}`),
    "[Thumbnailer Entry]",
    `TryExec=${escapeValue(commandOf(exec)[0]!)}`,
    `Exec=${escapeValue(exec.map(quote).join(" "))}`,
    `MimeType=${types.join(";")};\n`,
  ].join("\n");
}

/** A file that is missing reads as an entry for no type. */
export function readEntry(path: string): ThumbnailerEntry {
  const keys = readGroup(path, "Thumbnailer Entry");
  const types = keys.get("MimeType")?.split(";").filter(Boolean) ?? [];
  return { path, exec: splitWords(keys.get("Exec") ?? ""), tryExec: keys.get("TryExec"), types };
}

/** Highest rank first. */
export function installedEntries(env: Env): ThumbnailerEntry[] {
  return searchedFolders(env)
    .flatMap((folder) => pathsIn(`${folder}/thumbnailers`))
    .filter((path) => path.endsWith(".thumbnailer"))
    .map(readEntry);
}

/** It may still be a copy that a user has made; only an install record tells. */
export function hasOurName(entry: ThumbnailerEntry): boolean {
  return basename(entry.path) === ENTRY_NAME;
}

export function isRunnable({ tryExec, exec }: ThumbnailerEntry, env: Env): boolean {
  return findProgram(tryExec ?? commandOf(exec)[0] ?? "", env.PATH) !== null;
}

/** Another thumbnailer that already serves the type. */
export function otherThumbnailerFor(
  type: string,
  entries: readonly ThumbnailerEntry[],
  env: Env,
): ThumbnailerEntry | undefined {
  return entries.find((entry) => !hasOurName(entry) && entry.types.includes(type) && isRunnable(entry, env));
}

function splitWords(line: string): string[] {
  const words = line.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/g) ?? [];
  const unquote = (_: string, double?: string, single?: string, escaped?: string): string =>
    double?.replace(/\\(["`$\\])/g, "$1") ?? single ?? escaped ?? "";
  return words.map((word) => word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)/g, unquote));
}
