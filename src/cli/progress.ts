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
      const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-");
      writeError(`${CLEAR_LINE}[${bar}] ${done}/${total}`);
    },
    hide() {
      if (drawnAt > 0) writeError(CLEAR_LINE);
      drawnAt = 0;
    },
  };
}
