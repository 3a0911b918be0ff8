/** The checks of the program that our thumbnailer entry names. They really run it. */
import { readFileSync } from "node:fs";
import { hiddenFromSandbox, openSandbox } from "../file-managers/sandbox.ts";
import { tryThumbnailer } from "../file-managers/trial.ts";
import { commandOf, type ThumbnailerEntry } from "../freedesktop/thumbnailer-entry.ts";
import { ASSETS, readAsset } from "../install/assets.ts";
import { isScript } from "../install/backends.ts";
import { orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import type { Env } from "../system/names.ts";
import { packageCommand } from "../system/programs.ts";
import { systemPath } from "../system/system-path.ts";
import type { Desktop } from "./desktop.ts";
import { drawCommand } from "./fix-commands.ts";
import { doubt, fault, faultWithCommand, INSTALL, type Problem, skipped } from "./problem.ts";

/** At 0, each keeps namespaces from every program. AppArmor's switch is not among them: it has exceptions. */
const NAMESPACE_SWITCHES = [
  "kernel/unprivileged_userns_clone",
  ...["user", "mnt", "pid", "net", "ipc", "uts"].map((kind) => `user/max_${kind}_namespaces`),
];

export function checkProgram({ exec }: ThumbnailerEntry, { manager, isSandboxed, env }: Desktop): Problem | null {
  const [program = "nds-thumb's program"] = commandOf(exec);
  if (!findProgram(program, env.PATH)) return fault(`${program} is missing or not executable`, INSTALL);
  if (isScript(exec) && manager?.runsScript === false) {
    return fault(`${manager.name} cannot run the script that was installed for another file manager`, INSTALL);
  }
  const complaint = tryThumbnailer(exec, readAsset(ASSETS.sample), null);
  if (complaint) return fault(`${program} fails on the sample ROM: ${complaint}`, INSTALL);
  if (isSandboxed === false) return null;

  const failure = failureInSandbox(program, exec, env);
  if (!failure) return null;
  if (isSandboxed) return fault(failure, INSTALL);
  if (!manager) return skipped(failure, "That matters only to a file manager with a sandbox.");
  return doubt(failure, `Whether this ${manager.name} has a sandbox cannot be asked from here; try on the desktop.`);
}

function failureInSandbox(program: string, exec: readonly string[], env: Env): string | null {
  const hidden = hiddenFromSandbox(commandOf(exec), env);
  if (hidden) return `the sandbox cannot see ${hidden}: it holds only /usr`;
  const sandbox = openSandbox(env).command;
  if (!sandbox) return null;
  const complaint = tryThumbnailer(exec, readAsset(ASSETS.sample), sandbox);
  return complaint ? `${program} fails in the sandbox: ${complaint}` : null;
}

export function checkBubblewrap(desktop: Desktop): Problem | null {
  const { isSandboxed, env } = desktop;
  if (!isSandboxed) return null;
  const sandbox = openSandbox(env);
  if (sandbox.command) return null;
  if (sandbox.complaint === null) {
    const text = "bubblewrap, which makes the sandbox, is not installed";
    return faultWithCommand(text, packageCommand("bubblewrap", env));
  }
  if (areNamespacesOff(env)) {
    const advice = `To get icons without it, run: ${drawCommand(null, [], desktop)}`;
    return { ...fault("bubblewrap itself is blocked: this system allows no namespaces"), advice };
  }
  return skipped(
    `the sandbox was not checked: bubblewrap does not start from here (${sandbox.complaint})`,
    "The file manager may still be allowed to run it, as on Ubuntu. " +
      "To check, open a folder with a new PDF or video: if that gets a thumbnail, the sandbox works.",
  );
}

function areNamespacesOff(env: Env): boolean {
  // Files in /proc claim to be empty, which rules out readSmallFile.
  const read = (name: string): string => readFileSync(systemPath(`/proc/sys/${name}`, env), "utf8").trim();
  return NAMESPACE_SWITCHES.some((name) => orNull(() => read(name)) === "0");
}
