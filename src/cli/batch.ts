/** What `export` and `cache` share: carrying on after a bad file, and the summary. */
import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { type ErrorCode, NdsThumbError } from "../errors.ts";
import { isBystander, listFiles } from "../input/collection.ts";
import { toRom } from "../input/read.ts";
import type { Listed } from "../input/walk.ts";
import type { Rom } from "../rom/rom.ts";
import { errnoOf } from "../system/errno.ts";
import { about, asFailure, attempt } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { findInInput, inputName } from "./input.ts";
import { progressBar } from "./progress.ts";
import { print, say, warn } from "./terminal.ts";

/**
 * Does one file, and returns the words that the summary counts it under. It is synchronous, so a signal
 * is never handled halfway through a file.
 */
export type Job = (file: Listed, read: () => Rom) => string;

/** Ends a job early. The summary counts the file under `outcome`, and a message, if there is one, is shown. */
export class Refusal extends Error {
  readonly outcome: string;

  constructor(outcome: string, message: string) {
    super(message);
    this.outcome = outcome;
  }
}

const FAILED = "failed";
const NOT_A_ROM = "passed over (not a ROM)";
const SKIPS: Readonly<Partial<Record<ErrorCode, string>>> = {
  "no-banner": "skipped (no icon)",
  "blank-icon": "skipped (no icon)",
  "encrypted-rom": "skipped (encrypted)",
  "not-a-rom": NOT_A_ROM,
  "no-rom-in-archive": "passed over (an archive with no ROM)",
};
/** After one of these, every other file would fail the same way. */
const HOPELESS = ["ENOSPC", "EDQUOT", "EROFS"];
const BREATHE_EVERY_MS = 10;

/** `verb` heads the summary, even at a count of none. Files of a lower `rank` are done first. */
export async function runBatch(
  inputs: readonly string[],
  verb: string,
  job: Job,
  env: Env,
  rank?: (file: Listed) => number,
): Promise<boolean> {
  const tally = new Map([[verb, 0]]);
  const progress = progressBar(env);
  const count = (outcome: string): unknown => tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
  const summary = (): string => Array.from(tally, ([outcome, total]) => `${total} ${outcome}`).join(", ");

  let succeeded = true;

  function report(outcome: string, message: string): void {
    count(outcome);
    succeeded &&= Object.values(SKIPS).includes(outcome);
    if (message === "") return;
    progress.hide();
    say(message);
  }

  function read(file: Listed): Rom {
    const rom = attempt(() => toRom(findInInput(file.path, env)));
    if (rom instanceof NdsThumbError) {
      if (isBystander(file, rom)) throw new Refusal(SKIPS[rom.code] ?? NOT_A_ROM, "");
      throw new Refusal(SKIPS[rom.code] ?? FAILED, about(inputName(file.path), rom).message);
    }
    if (rom.warnings.length > 0) progress.hide();
    warn(inputName(file.path), rom.warnings);
    return rom;
  }

  const files = listFiles(inputs, (path, error) => report(FAILED, about(path, error).message));
  if (rank) files.sort((one, other) => rank(one) - rank(other));
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      progress.hide();
      say(`interrupted: ${summary()}`);
      process.exit(128 + constants.signals[signal]);
    });
  }

  let breathedAt = Date.now();
  // Each file is let go once it is done: in a large collection the names are most of the memory.
  const total = files.reverse().length;
  while (files.length > 0) {
    progress.show(total - files.length, total);
    const file = files.pop()!;
    try {
      count(job(file, () => read(file)));
    } catch (error) {
      const failure = error instanceof Refusal ? error : asFailure(error);
      report(failure instanceof Refusal ? failure.outcome : FAILED, failure.message);
      if (HOPELESS.includes(errnoOf(failure.cause))) break;
    }
    // Signals wait for the event loop.
    if (Date.now() - breathedAt < BREATHE_EVERY_MS) continue;
    await setImmediate();
    breathedAt = Date.now();
  }
  progress.hide();
  print(summary());
  return succeeded;
}
