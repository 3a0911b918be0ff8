/** Settings that are kept in ini-like files. */
import { dirname } from "node:path";
import { readGroup } from "../freedesktop/key-file.ts";
import { shellQuote } from "../system/programs.ts";

/** The value in the first of the files that has one. */
export function iniValue(files: readonly string[], group: string, key: string): string | undefined {
  return files.map((file) => readGroup(file, group).get(key)).find((value) => value !== undefined);
}

/** A group may appear twice, and then the later key counts. */
export function iniCommand(file: string, group: string, key: string, value: string): string {
  const lines = ["", `[${group}]`, `${key}=${value}`].map(shellQuote).join(" ");
  return `mkdir -p ${shellQuote(dirname(file))} && printf '%s\\n' ${lines} >> ${shellQuote(file)}`;
}
