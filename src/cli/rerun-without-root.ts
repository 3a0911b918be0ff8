import { spawnSync } from "node:child_process";
import { personOf } from "../install/account.ts";
import { ownCommand } from "../install/assets.ts";
import { fileError } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";

/** Under sudo or doas, has a child run the whole command as the person, and returns its exit status. Else null. */
export function runAsPerson(args: readonly string[], ownEnv: Env): number | null {
  const { uid, gid, env } = personOf(ownEnv);
  if (uid === process.getuid!()) return null;
  // A shell passes the words, which need not be UTF-8.
  const run = (words: readonly string[], stdio: "ignore" | "inherit"): number | null =>
    spawnSync("/bin/sh", ["-c", `exec ${[...ownCommand(), ...words].map(shellQuote).join(" ")}`], {
      uid,
      gid,
      env,
      stdio,
    }).status;
  if (run(["--version"], "ignore") === 0) return run(args, "inherit") ?? 1;
  throw fileError(ownCommand().join(" "), `only root can run this copy, and "${args[0]}" must run as you`);
}
