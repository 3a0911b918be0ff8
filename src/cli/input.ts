import { fstatSync } from "node:fs";
import { NdsThumbError } from "../errors.ts";
import type { Found } from "../input/archive/pick.ts";
import { findInOpenFile, findInPath, findInPipe, type ToolEnv } from "../input/read.ts";
import { toPath } from "../system/names.ts";
import { STDIN } from "./terminal.ts";

export function inputName(input: string): string {
  return input === "-" ? "standard input" : input;
}

/** Reads what a command line names: a path, a `file://` URI or `-`. */
export function findInInput(input: string, env: ToolEnv): Found {
  if (input !== "-") return findInPath(toPath(input), env);
  const stats = fstatSync(STDIN);
  if (stats.isFile()) return findInOpenFile(STDIN, env);
  if (stats.isFIFO() || stats.isSocket()) return findInPipe(STDIN, env);
  throw new NdsThumbError("io", "is neither a file nor a pipe");
}
