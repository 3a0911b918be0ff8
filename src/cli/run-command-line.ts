/** Turns arguments into a command, and its outcome into an exit status. */
import { CommanderError } from "commander";
import { outsideSnap } from "../freedesktop/desktop-env.ts";
import type { Env } from "../system/names.ts";
import { withCommandFirst } from "./command-first.ts";
import { createProgram } from "./command-definitions.ts";
import { refuseMistypedCommand } from "./suggestions.ts";
import { say } from "./terminal.ts";

/** These work in the person's own folders. */
const PERSONAL_COMMANDS = ["cache", "doctor"];

export async function run(words: readonly string[], ownEnv: Env): Promise<number> {
  let succeeded = true;
  const env = outsideSnap(ownEnv);
  const program = createProgram(env, (outcome) => (succeeded = outcome));
  const args = withCommandFirst(program, words);
  const [first = "", second = ""] = args;
  try {
    if (first === "--run-step") return (await import("./installer-steps.ts")).serveStep(second, env);
    const status = PERSONAL_COMMANDS.includes(first)
      ? (await import("./rerun-without-root.ts")).runAsPerson(args, env)
      : null;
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
