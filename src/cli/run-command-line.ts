/** Turns arguments into a command, and its outcome into an exit status. */
import { CommanderError } from "commander";
import { desktopEnv } from "../freedesktop/desktop-env.ts";
import { errnoOf } from "../system/errno.ts";
import type { Env } from "../system/names.ts";
import { withCommandFirst } from "./command-first.ts";
import { createProgram } from "./command-definitions.ts";
import { load } from "./load.ts";
import { refuseMistypedCommand } from "./suggestions.ts";
import { say } from "./terminal.ts";

/** These work in the person's own folders. */
const PERSONAL_COMMANDS = ["cache", "doctor"];

const EXIT = { done: 0, failed: 1, wrongUsage: 2 };

export async function run(words: readonly string[], shellEnv: Env): Promise<number> {
  try {
    return await runCommand(words, shellEnv);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.wrongUsage;
    const { message, cause } = error as Error;
    // A reader such as `head` has had enough, which needs no word.
    if (errnoOf(cause) !== "EPIPE") say(message);
    return EXIT.failed;
  }
}

async function runCommand(words: readonly string[], shellEnv: Env): Promise<number> {
  const env = desktopEnv(shellEnv);
  let succeeded = true;
  const program = createProgram(shellEnv, (outcome) => (succeeded = outcome));
  const args = withCommandFirst(program, words);
  const [first = "", second = ""] = args;
  if (first === "--run-step") {
    const { serveStep } = await load("steps");
    serveStep(second, env);
    return EXIT.done;
  }
  if (PERSONAL_COMMANDS.includes(first)) {
    const { runAsPerson } = await load("rerun");
    const status = runAsPerson(args, env);
    if (status !== null) return status;
  }
  refuseMistypedCommand(program, first);
  await program.parseAsync(args, { from: "user" });
  return succeeded ? EXIT.done : EXIT.failed;
}
