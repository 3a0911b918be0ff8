import { renameSync, rmSync, writeFileSync } from "node:fs";
import { orNull } from "../system/failure.ts";

/** Writes `temporary` and renames it, so that no reader ever sees half a file. */
export function writeAtomically(path: string, temporary: string, content: Uint8Array | string, mode: number): void {
  try {
    writeFileSync(temporary, content, { mode, flag: "wx" });
    renameSync(temporary, path);
  } catch (error) {
    orNull(() => rmSync(temporary, { force: true }));
    throw error;
  }
}
