import { closeSync, existsSync, fstatSync, readdirSync } from "node:fs";
import { orNull } from "./failure.ts";
import { toBytes, toName } from "./names.ts";
import { openFile, readAt } from "./file.ts";

const MAX_FILE_SIZE = 16 * 1024 * 1024;

/** The start of a file that some other program keeps; null if it is missing, unreadable or no regular file. */
export function readSmallFile(path: string, length: number = MAX_FILE_SIZE): Buffer | null {
  // Missing is the common case, and an exception costs more than the question.
  const fd = existsSync(toBytes(path)) ? orNull(() => openFile(toBytes(path))) : null;
  if (fd === null) return null;
  try {
    return orNull(() => Buffer.from(readAt(fd, 0, Math.min(fstatSync(fd).size, length))));
  } finally {
    closeSync(fd);
  }
}

/** The paths in a folder, sorted; none if it cannot be listed. */
export function pathsIn(folder: string): string[] {
  const names = orNull(() => readdirSync(toBytes(folder), "buffer")) ?? [];
  return names.map((name) => `${folder}/${toName(name)}`).sort();
}
