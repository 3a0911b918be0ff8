/** What `export` and `cache` share: carrying on after a bad file, and the summary. */
import { constants } from "node:os";
import { setImmediate } from "node:timers/promises";
import { NdsThumbError } from "../errors.ts";
import { FoldersWithoutRom, listFiles, type NoIcon, type Scanned, scanFile } from "../input/scan.ts";
import type { ListedFile } from "../input/walk.ts";
import { errnoOf } from "../system/errno.ts";
import { withFileName, attempt } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { progressBar } from "./progress.ts";
import { counted, inputName, print, say, sayNoRomIn, warn } from "./terminal.ts";

export interface Batch {
  /** Heads the summary, even at a count of none. */
  readonly verb: string;
  /**
   * Does one file. It returns the words that the summary counts it under, or else why the file has no icon. It is
   * synchronous, so a signal is never handled halfway through a file.
   */
  readonly job: (file: ListedFile, scan: () => Scanned) => string | NoIcon;
  /** Whether 7-Zip or bsdtar may be started. */
  readonly tools: boolean;
  /** Files of a lower rank are done first. */
  readonly rank?: (file: ListedFile) => number;
}

const NO_ICON: Readonly<Record<NoIcon["kind"], { label: string; isFailure: boolean }>> = {
  iconless: { label: "skipped (no icon)", isFailure: false },
  failed: { label: "failed", isFailure: true },
  "unreadable-folder": { label: "not searched (unreadable folder)", isFailure: true },
  other: { label: "ignored (not a ROM)", isFailure: false },
};
/** After one of these, every other file would fail the same way. */
const FATAL_ERRNOS = ["ENOSPC", "EDQUOT", "EROFS"];
const SIGNAL_CHECK_MS = 10;
/** A shell adds the signal's number to this, for the exit status. */
const KILLED_BY_SIGNAL = 128;

export async function runBatch(inputs: readonly string[], batch: Batch, env: Env): Promise<boolean> {
  const tally = new Map([[batch.verb, 0]]);
  const progress = progressBar(env);
  const withoutRom = new FoldersWithoutRom(inputs);
  const summary = (): string => Array.from(tally, ([label, total]) => `${total} ${label}`).join(", ");
  let succeeded = true;

  function scan(file: ListedFile): Scanned {
    const scanned = scanFile(file, batch.tools ? env : null);
    if (scanned.kind === "rom" && scanned.rom.warnings.length > 0) {
      progress.hide();
      warn(inputName(file.path), scanned.rom.warnings);
    }
    return scanned;
  }

  function count(file: ListedFile, kind: Scanned["kind"], label: string): void {
    tally.set(label, (tally.get(label) ?? 0) + 1);
    withoutRom.note(file, kind);
  }

  function report(file: ListedFile, kind: NoIcon["kind"], { message }: NdsThumbError): void {
    count(file, kind, NO_ICON[kind].label);
    if (NO_ICON[kind].isFailure) succeeded = false;
    if (kind === "other" && file.namedAs === null) return;
    progress.hide();
    say(message);
  }

  /** Returns whether there is any use in going on. */
  function doFile(file: ListedFile): boolean {
    const result = attempt(() => batch.job(file, () => scan(file)));
    if (result instanceof NdsThumbError) {
      report(file, "failed", result);
      return !FATAL_ERRNOS.includes(errnoOf(result.cause));
    }
    if (typeof result === "string") count(file, "rom", result);
    else report(file, result.kind, withFileName(inputName(file.path), result.error));
    return true;
  }

  // Last first, so that each file can be let go once it is done: in a large collection the names are most of the memory.
  const pending = inOrder(listFiles(inputs), batch).reverse();
  const total = pending.length;
  exitOnSignal(() => {
    progress.hide();
    say(`interrupted: ${summary()}`);
  });

  let signalsCheckedAt = Date.now();
  while (pending.length > 0) {
    progress.show(total - pending.length, total);
    const mayGoOn = doFile(pending.pop()!);
    if (!mayGoOn) break;
    if (Date.now() - signalsCheckedAt >= SIGNAL_CHECK_MS) {
      // Signals wait for the event loop.
      await setImmediate();
      signalsCheckedAt = Date.now();
    }
  }
  progress.hide();
  if (pending.length > 0) {
    print(`${summary()}; stopped with ${counted(pending.length, "file")} left`);
  } else {
    sayNoRomIn(withoutRom.paths);
    print(summary());
  }
  return succeeded;
}

function inOrder(files: ListedFile[], { rank }: Batch): ListedFile[] {
  return rank ? files.sort((one, other) => rank(one) - rank(other)) : files;
}

function exitOnSignal(beforeExit: () => void): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => {
      beforeExit();
      process.exit(KILLED_BY_SIGNAL + constants.signals[signal]);
    });
  }
}
