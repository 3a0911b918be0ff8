/** Where `nds-thumb` starts. */
import { readFileSync } from "node:fs";
import { orNull } from "../system/failure.ts";
import { toName } from "../system/names.ts";
import { run } from "./run-command-line.ts";

/** Node turns bytes that are not UTF-8 into U+FFFD, but the kernel still has them. */
function exactArguments(): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes("\ufffd"))) return args;
  const raw = orNull(() => readFileSync("/proc/self/cmdline", "latin1").split("\0").slice(0, -1));
  return raw?.slice(-args.length).map((arg) => toName(Buffer.from(arg, "latin1"))) ?? args;
}

// Exits outright: a pipe on standard input may never end.
void run(exactArguments(), process.env).then((status) => process.exit(status));
