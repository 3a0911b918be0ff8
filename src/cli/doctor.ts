/** `nds-thumb doctor` */
import { becomeInvoker } from "../install/account.ts";
import type { FileManager } from "../freedesktop/choices.ts";
import { examine } from "../doctor/chain.ts";
import { detectFileManager, DISPLAY_NAMES } from "../file-managers/detect.ts";
import { onFile } from "../system/failure.ts";
import { absolutePath, type Env, toPath } from "../system/names.ts";
import { counted, print } from "./terminal.ts";

export interface DoctorOptions {
  readonly fileManager?: FileManager;
}

const MARKS = { ok: "ok", note: "note", broken: "BROKEN" } as const;

export function doctor(input: string | undefined, options: DoctorOptions, ownEnv: Env): boolean {
  const env = becomeInvoker(ownEnv);
  const rom = input === undefined ? null : onFile(input, () => absolutePath(toPath(input), env));
  const manager = options.fileManager ?? detectFileManager(env);
  print(manager ? `Checking for ${DISPLAY_NAMES[manager]}.` : "No file manager found; name yours with --file-manager.");

  let faults = 0;
  for (const [link, { state, text, mend }] of examine(rom, manager, env)) {
    print(`${MARKS[state].padEnd(7)}${link.padEnd(9)}${text}`);
    if (mend) print(`${"".padEnd(7)}${"run:".padEnd(9)}${mend}`);
    if (state === "broken") faults++;
  }
  print(
    faults === 0
      ? "Nothing is broken. If icons are still missing, restart the file manager."
      : `${counted(faults, "broken link")}. After mending, restart the file manager.`,
  );
  return faults === 0;
}
