/** Decides who runs each step of the installer. No process changes its user: a child runs the step for another. */
import { spawnSync, type StdioOptions } from "node:child_process";
import { readFileSync } from "node:fs";
import { type ErrorCode, NdsThumbError } from "../../errors.ts";
import type { Account } from "../../install/account.ts";
import { ownCommand } from "../../install/assets.ts";
import { plan } from "../../install/plan.ts";
import { remove } from "../../install/remove.ts";
import { write } from "../../install/write.ts";
import { attempt } from "../../system/failure.ts";
import type { Env } from "../../system/names.ts";
import { isRoot, sudoOrDoas } from "../../system/programs.ts";
import { STDIN, writeOut } from "../terminal.ts";
import { checkAndReport } from "./check-step.ts";
import { tidyAndReport } from "./tidy-step.ts";

const STEPS = { plan, write, remove, tidy: tidyAndReport, check: checkAndReport };
type StepName = keyof typeof STEPS;
type Input<Name extends StepName> = Parameters<(typeof STEPS)[Name]>[0];
type Output<Name extends StepName> = ReturnType<(typeof STEPS)[Name]>;

/** What a child prints as JSON. */
interface Answer {
  readonly output?: unknown;
  readonly error?: { readonly code: ErrorCode; readonly message: string };
}

/**
 * Calls the step if this process is the account's. If not, a child runs it.
 * Null if the child could not be started, or was refused.
 */
export function runAs<Name extends StepName>(account: Account, name: Name, input: Input<Name>): Output<Name> | null {
  if (account.uid === process.getuid!()) return callStep(name, input, account.env) as Output<Name>;
  const printed = runChild(account, [...ownCommand(), "--run-step", name], JSON.stringify(input));
  if (!printed) return null;
  if (!printed.endsWith("}")) throw new NdsThumbError("io", `the ${name} step was broken off; run the command again`);
  const { output, error } = JSON.parse(printed) as Answer;
  if (error) throw new NdsThumbError(error.code, error.message);
  return output as Output<Name>;
}

/** Root starts it as the account. Anyone else starts it as root, through sudo or doas. Returns what it prints. */
function runChild({ uid, gid, env }: Account, command: readonly string[], input: string): string | null {
  if (isRoot()) {
    const [program, ...args] = command;
    return spawnSync(program!, args, { uid, gid, env, input, encoding: "utf8" }).stdout;
  }
  const sudo = sudoOrDoas(env);
  if (!sudo) return null;
  // They ask for the password on the terminal, and explain a refusal on standard error.
  const stdio: StdioOptions = ["pipe", "pipe", "inherit"];
  return spawnSync(sudo, ["--", ...command], { stdio, env, input, encoding: "utf8" }).stdout;
}

/** The child's side of `runAs`, which run-command-line.ts calls for `--run-step`. */
export function serveStep(name: string, env: Env): void {
  // Shows the parent that the step has begun, even if it is then killed.
  writeOut("\n");
  const input: unknown = JSON.parse(readFileSync(STDIN, "utf8"));
  const result = attempt(() => callStep(name as StepName, input, env));
  writeOut(JSON.stringify(toAnswer(result)));
}

function toAnswer(result: unknown): Answer {
  if (result instanceof NdsThumbError) return { error: { code: result.code, message: result.message } };
  return { output: result };
}

function callStep(name: StepName, input: unknown, env: Env): unknown {
  return STEPS[name](input as never, env);
}
