import { isatty } from "node:tty";
import type { Env } from "../system/names.ts";
import { STDERR, writeError } from "./terminal.ts";

export interface Progress {
  show(done: number, total: number): void;
  /** Takes the bar off the screen, to make way for a line. */
  hide(): void;
}

const BAR_WIDTH = 30;
const REDRAW_MS = 80;
const CLEAR_LINE = "\r\x1b[K";

/** A bar on standard error, if that is a terminal. */
export function progressBar(env: Env): Progress {
  const visible = isatty(STDERR) && env.TERM !== "dumb";
  let drawnAt = 0;
  return {
    show(done, total) {
      if (!visible || Date.now() - drawnAt < REDRAW_MS) return;
      drawnAt = Date.now();
      writeError(CLEAR_LINE + progressLine(done, total, process.stderr.columns || Infinity));
    },
    hide() {
      if (drawnAt > 0) writeError(CLEAR_LINE);
      drawnAt = 0;
    },
  };
}

/** It stays clear of the last column: a line that wraps cannot be drawn over. */
export function progressLine(done: number, total: number, columns: number): string {
  const room = columns - 1;
  const count = `${done}/${total}`;
  const widestRest = `[] ${total}/${total}`;
  const width = Math.min(BAR_WIDTH, room - widestRest.length);
  if (width < 1) return count.length <= room ? count : "";
  const filled = Math.floor((width * done) / total);
  return `[${"#".repeat(filled).padEnd(width, "-")}] ${count}`;
}
