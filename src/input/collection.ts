/** Finding what may be ROMs among the files that a command line names, and the folders that it names. */
import type { NdsThumbError } from "../errors.ts";
import { hasArchiveName, hasRomName, hasSureRomName } from "./rom-names.ts";
import { holdsNoRom } from "./archive/faults.ts";
import { notARom } from "./reader.ts";
import { type Listed, walk } from "./walk.ts";
import { toPath } from "../system/names.ts";

const STRANGERS = [notARom().message, holdsNoRom().message];

export function listFiles(inputs: readonly string[], onError: (path: string, error: unknown) => void): Listed[] {
  const seen = new Set<string>();
  const find = (input: string): Listed[] => {
    try {
      return input === "-" ? [{ path: input, relative: "stdin", named: true }] : walk(toPath(input), onError);
    } catch (error) {
      onError(input, error);
      return [];
    }
  };
  const files = inputs.flatMap(find);
  return inputs.length > 1 ? files.filter(({ path }) => !seen.has(path) && seen.add(path)) : files;
}

/** Whether a file that gave no icon is just some other file, which nobody asked about and nobody would miss. */
export function isBystander({ path, named }: Listed, { code, message }: NdsThumbError): boolean {
  if (named || hasSureRomName(path)) return false;
  if (STRANGERS.includes(message)) return true;
  // A .jar is a zip too, and the archives in it are not our business; nor is a link that leads nowhere.
  const isOurKind = hasRomName(path) || hasArchiveName(path);
  return !isOurKind && (code === "io" || code === "no-rom-in-archive");
}
