/** `.thumbnailer` entries: writing ours, and finding those that compete with it. */
import { basename, dirname } from "node:path";
import { pathsIn } from "../system/small-file.ts";
import type { Env } from "../system/names.ts";
import { findProgram } from "../system/find-program.ts";
import { fillTemplate } from "../system/template.ts";
import type { FileManager } from "./choices.ts";
import { escapeValue, readGroup } from "./key-file.ts";
import { dataFolders } from "./xdg.ts";

/** PCManFM orders entries by a hash of their names. This one beats gnome-nds-thumbnailer's; `nds-thumbnailer` loses. */
export const ENTRY_NAME = "nds-icon-thumbnailer.thumbnailer";

export interface Entry {
  readonly path: string;
  /** Exec, split into words, with its `%` codes. */
  readonly command: readonly string[];
}

/** `command` is what goes before `-s N IN OUT`. */
export function formatEntry(template: string, command: readonly string[]): string {
  const quote = (word: string): string => (/^[\w/.+-]+$/.test(word) ? word : `"${word.replace(/["`$\\]/g, "\\$&")}"`);
  return fillTemplate(template, {
    PROGRAM: escapeValue(command[0]!),
    COMMAND: escapeValue(command.map(quote).join(" ").replaceAll("%", "%%")),
  });
}

export function isOurs(entry: Entry): boolean {
  return basename(entry.path) === ENTRY_NAME;
}

/** The entries for a MIME type, highest rank first. */
export function entriesFor(type: string, manager: FileManager | null, env: Env): Entry[] {
  const entries = dataFolders(env)
    .flatMap((folder) => pathsIn(`${folder}/thumbnailers`))
    .filter((path) => path.endsWith(".thumbnailer"))
    .flatMap((path): Entry[] => {
      const keys = readGroup(path, "Thumbnailer Entry");
      const tryExec = keys.get("TryExec");
      const entry = { path, command: splitWords(keys.get("Exec") ?? "") };
      // Ours stays in the list, so that its missing program gets named.
      const passedOver = (manager === "nemo" || manager === "caja") && tryExec && !findProgram(tryExec, env.PATH);
      return keys.get("MimeType")?.split(";").includes(type) && (!passedOver || isOurs(entry)) ? [entry] : [];
    });
  // Within one folder the winner is arbitrary, so ours cannot count on it.
  return entries.sort((one, other) => (dirname(one.path) === dirname(other.path) ? +isOurs(one) - +isOurs(other) : 0));
}

function splitWords(line: string): string[] {
  const words = line.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s"'\\])+/g) ?? [];
  const unquote = (_: string, double?: string, single?: string, escaped?: string): string =>
    double?.replace(/\\(["`$\\])/g, "$1") ?? single ?? escaped ?? "";
  return words.map((word) => word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'|\\(.)/g, unquote));
}
