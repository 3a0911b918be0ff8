/** Decides who runs each step of the installer. No process changes its user: a child runs the step for another. */
import { spawnSync, type StdioOptions } from "node:child_process";
import { readFileSync } from "node:fs";
import { type ErrorCode, NdsThumbError } from "../errors.ts";
import type { Account } from "../install/account.ts";
import { ownCommand } from "../install/assets.ts";
import { plan } from "../install/plan.ts";
import { remove } from "../install/remove.ts";
import { write } from "../install/write.ts";
import { attempt } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { isRoot, sudoOrDoas } from "../system/programs.ts";
import { checkAndReport, tidyAndReport } from "./install-advice.ts";
import { writeOut } from "./terminal.ts";

const STEPS = { plan, write, remove, tidy: tidyAndReport, check: checkAndReport };
type StepName = keyof typeof STEPS;
type Input<Name extends StepName> = Parameters<(typeof STEPS)[Name]>[0];
type Output<Name extends StepName> = ReturnType<(typeof STEPS)[Name]>;

/**
 * Calls the step if this process is the account's. If not, a child runs it: by uid and gid from root, else as root
 * through sudo or doas. Null if the child could not be started, or was refused.
 */
export function runAs<Name extends StepName>(account: Account, name: Name, input: Input<Name>): Output<Name> | null {
  const { uid, gid, env } = account;
  if (uid === process.getuid!()) return callStep(name, input, env) as Output<Name>;
  const [program, ...args] = [...(isRoot() ? [] : [sudoOrDoas(env), "--"]), ...ownCommand(), "--run-step", name];
  if (!program) return null;
  // sudo and doas ask for the password on the terminal, and explain a refusal on standard error.
  const how = isRoot() ? { uid, gid } : { stdio: ["pipe", "pipe", "inherit"] as StdioOptions };
  const { stdout } = spawnSync(program, args as string[], {
    ...how,
    env,
    input: JSON.stringify(input),
    encoding: "utf8",
  });
  if (!stdout) return null;
  if (!stdout.endsWith("}")) throw new NdsThumbError("io", `the ${name} step was broken off; run the command again`);
  const { output, error } = JSON.parse(stdout) as {
    output: Output<Name>;
    error?: { code: ErrorCode; message: string };
  };
  if (error) throw new NdsThumbError(error.code, error.message);
  return output;
}

/** The child's side of `runAs`, which run-command-line.ts calls for `--run-step`. */
export function serveStep(name: string, env: Env): void {
  // Shows the parent that the step has begun, even if it is then killed.
  writeOut("\n");
  const output = attempt(() => callStep(name as StepName, JSON.parse(readFileSync(0, "utf8")), env));
  const error = output instanceof NdsThumbError && { code: output.code, message: output.message };
  writeOut(JSON.stringify(error ? { error } : { output }));
}

function callStep(name: StepName, input: unknown, env: Env): unknown {
  return STEPS[name](input as never, env);
}
