/** Where `nds-thumb` starts. */
import { readFileSync } from "node:fs";
import { orNull } from "../system/failure.ts";
import { toName } from "../system/names.ts";
import { run } from "./run-command-line.ts";

/** Node turns bytes that are not UTF-8 into U+FFFD, but the kernel still has them. */
function exactArguments(): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes("\ufffd"))) return args;
  const commandLine = orNull(() => readFileSync("/proc/self/cmdline", "latin1"));
  if (commandLine === null) return args;
  // A zero byte ends each word.
  const words = commandLine.split("\0").slice(0, -1);
  return words.slice(-args.length).map((word) => toName(Buffer.from(word, "latin1")));
}

// Exits outright: a pipe on standard input may never end.
void run(exactArguments(), process.env).then((status) => process.exit(status));
