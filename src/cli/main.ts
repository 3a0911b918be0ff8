/** ThumbnailerEntry of `nds-thumb`: turns arguments into a command, and its outcome into an exit status. */
import { readFileSync } from "node:fs";
import { CommanderError } from "commander";
import { outsideSnap } from "../freedesktop/snap.ts";
import { orNull } from "../system/failure.ts";
import { toName } from "../system/names.ts";
import { withCommandFirst } from "./command-first.ts";
import { refuseMistypedCommand } from "./suggestions.ts";
import { createProgram } from "./program.ts";
import { say } from "./terminal.ts";

/** Node turns bytes that are not UTF-8 into U+FFFD, but the kernel still has them. */
function exactArguments(): string[] {
  const args = process.argv.slice(2);
  if (!args.some((arg) => arg.includes("\ufffd"))) return args;
  const raw = orNull(() => readFileSync("/proc/self/cmdline", "latin1").split("\0").slice(0, -1));
  return raw?.slice(-args.length).map((arg) => toName(Buffer.from(arg, "latin1"))) ?? args;
}

/** These work in the person's own folders. */
const PERSONAL_COMMANDS = ["cache", "doctor"];

async function main(): Promise<number> {
  let succeeded = true;
  const env = outsideSnap(process.env);
  const program = createProgram(env, (outcome) => (succeeded = outcome));
  const args = withCommandFirst(program, exactArguments());
  const [first = "", second = ""] = args;
  try {
    if (first === "--run-step") return (await import("./run-as.ts")).serveStep(second, env);
    const status = PERSONAL_COMMANDS.includes(first) ? (await import("./as-person.ts")).runAsPerson(args, env) : null;
    if (status !== null) return status;
    refuseMistypedCommand(program, first);
    await program.parseAsync(args, { from: "user" });
    return succeeded ? 0 : 1;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    say((error as Error).message);
    return 1;
  }
}

// Exits outright: a pipe on standard input may never end.
void main().then((status) => process.exit(status));
