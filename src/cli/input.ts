import { fstatSync } from "node:fs";
import { readOpenFile, readPath, readStream } from "../input/read.ts";
import { NdsThumbError } from "../errors.ts";
import type { Rom } from "../rom/rom.ts";
import { type Env, toPath } from "../system/names.ts";
import { STDIN } from "./terminal.ts";

export function inputName(input: string): string {
  return input === "-" ? "standard input" : input;
}

/** Reads what a command line names: a path, a `file://` URI or `-`. */
export async function readInput(input: string, env: Env): Promise<Rom> {
  if (input !== "-") return readPath(toPath(input), env);
  const stats = fstatSync(STDIN);
  if (stats.isFile()) return readOpenFile(STDIN, true, env);
  if (stats.isFIFO() || stats.isSocket()) return readStream(process.stdin, env);
  throw new NdsThumbError("io", "is neither a file nor a pipe");
}
