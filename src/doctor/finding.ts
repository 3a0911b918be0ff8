import { spawnSync } from "node:child_process";
import { constants } from "node:fs";
import { dirname } from "node:path";
import type { Env } from "../system/names.ts";
import { findProgram } from "../system/find-program.ts";
import { canAccess, shellQuote } from "../system/programs.ts";
import type { FileManager } from "../freedesktop/choices.ts";

/** What is being examined. */
export interface Patient {
  readonly env: Env;
  readonly manager: FileManager | null;
  /** How the user runs nds-thumb, for the commands that mend. */
  readonly self: string;
  /** An absolute path, if a ROM was named. */
  readonly rom: string | null;
  /** Whether the cache has a current thumbnail of it, which a file manager shows without asking any further. */
  readonly cached: boolean;
}

export interface Finding {
  /** A `note` is a fault that does not matter to this desktop, or a link that could not be checked. */
  readonly state: "ok" | "note" | "broken";
  readonly text: string;
  /** A shell command. Some faults have none. */
  readonly mend?: string;
}

export function ok(text: string): Finding {
  return { state: "ok", text };
}

export function note(text: string, mend?: string): Finding {
  return { state: "note", text, mend };
}

export function broken(text: string, mend?: string): Finding {
  return { state: "broken", text, mend };
}

/** For a fault that a ready-made thumbnail gets around. */
export function mendedByCache({ rom, cached, self }: Patient, fault: string): Finding {
  return cached ? ok(`${fault}, but the cache has its thumbnail`) : broken(fault, `${self} cache ${shellQuote(rom!)}`);
}

/** `sudo ` if the file's folder calls for it. */
export function sudoFor(path: string): string {
  return canAccess(dirname(path), constants.W_OK) ? "" : "sudo ";
}

/** What a program prints; null if it is missing or fails. */
export function ask(name: string, args: readonly string[], env: Env): string | null {
  const program = findProgram(name, env.PATH);
  const run = program ? spawnSync(program, args, { env: { ...env, LC_ALL: "C.UTF-8" }, timeout: 10_000 }) : null;
  return run?.status === 0 ? run.stdout.toString().trim() : null;
}
