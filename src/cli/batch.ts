/** What `export` and `cache` share: finding the files, carrying on after a bad one, and the summary. */
import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { hasArchiveName, hasRomName, hasSureRomName } from "../input/rom-names.ts";
import { type Listed, walk } from "../input/walk.ts";
import type { ErrorCode, NdsThumbError } from "../errors.ts";
import { notARom } from "../input/reader.ts";
import type { Rom } from "../rom/rom.ts";
import { errnoOf } from "../system/errno.ts";
import { about, asFailure } from "../system/failure.ts";
import { type Env, toPath } from "../system/names.ts";
import { toRom } from "../input/read.ts";
import { findInInput, inputName } from "./input.ts";
import { progressBar } from "./progress.ts";
import { print, say, warn } from "./terminal.ts";

/**
 * Does one file, and returns the words that the summary counts it under. It is synchronous, so a signal
 * is never handled halfway through a file.
 */
export type Job = (file: Listed, read: () => Rom) => string;

const FAILED = "failed";
const SKIPS: Readonly<Partial<Record<ErrorCode, string>>> = {
  "no-banner": "skipped (no icon)",
  "blank-icon": "skipped (no icon)",
  "not-a-rom": "passed over (not a ROM)",
  "no-rom-in-archive": "passed over (an archive with no ROM)",
};
/** After one of these, every other file would fail the same way. */
const HOPELESS = ["ENOSPC", "EDQUOT", "EROFS"];
const BREATHE_EVERY_MS = 10;

/** `verb` heads the summary, even at a count of none. */
export async function runBatch(inputs: readonly string[], verb: string, job: Job, env: Env): Promise<boolean> {
  const tally = new Map([[verb, 0]]);
  const progress = progressBar(env);
  const count = (outcome: string): unknown => tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
  const summary = (): string => Array.from(tally, ([outcome, total]) => `${total} ${outcome}`).join(", ");

  function report(failure: NdsThumbError, aloud: boolean): void {
    const skip = SKIPS[failure.code];
    count(skip ?? FAILED);
    if (skip && !aloud) return;
    progress.hide();
    say(failure.message);
  }

  function read(file: Listed): Rom {
    const rom = readListed(file, env);
    if (rom.warnings.length > 0) progress.hide();
    warn(inputName(file.path), rom.warnings);
    return rom;
  }

  const files = findFiles(inputs, (path, error) => report(about(path, error), true));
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
      const failure = asFailure(error);
      report(failure, file.named || hasSureRomName(file.path));
      if (HOPELESS.includes(errnoOf(failure.cause))) break;
    }
    // Signals wait for the event loop.
    if (Date.now() - breathedAt < BREATHE_EVERY_MS) continue;
    await setImmediate();
    breathedAt = Date.now();
  }
  progress.hide();
  print(summary());
  return !tally.has(FAILED);
}

function findFiles(inputs: readonly string[], onError: (path: string, error: unknown) => void): Listed[] {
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

/** A file that nobody asked for and that is not named like a ROM is no failure if it cannot be read as one. */
function readListed({ path, named }: Listed, env: Env): Rom {
  try {
    return toRom(findInInput(path, env));
  } catch (error) {
    const matters =
      named || hasRomName(path) || hasArchiveName(path) || /no-banner|-archive$/.test(asFailure(error).code);
    throw about(inputName(path), matters ? error : notARom());
  }
}
