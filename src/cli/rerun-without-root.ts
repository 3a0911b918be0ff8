import { spawnSync } from "node:child_process";
import { type Account, personOf } from "../install/account.ts";
import { ownCommand } from "../install/assets.ts";
import { fileError } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";

/** Under sudo or doas, has a child run the whole command as the person, and returns its exit status. Else null. */
export function runAsPerson(args: readonly string[], env: Env): number | null {
  const person = personOf(env);
  if (person.uid === process.getuid!()) return null;
  const canRunThisCopy = runOwnCommand(person, ["--version"], "ignore") === 0;
  if (!canRunThisCopy) {
    throw fileError(ownCommand().join(" "), `only root can run this copy, and "${args[0]}" must run as you`);
  }
  return runOwnCommand(person, args, "inherit");
}

function runOwnCommand({ uid, gid, env }: Account, args: readonly string[], stdio: "ignore" | "inherit"): number {
  // A shell passes the words, which need not be UTF-8.
  const line = [...ownCommand(), ...args].map(shellQuote).join(" ");
  const { status } = spawnSync("/bin/sh", ["-c", `exec ${line}`], { uid, gid, env, stdio });
  return status ?? 1;
}
