/** Whether an install, which many checks offer as their fix, can do its work on this machine. */
import { isScript, listBackends } from "../install/backends.ts";
import { chooseBackend, isOutsideSandbox } from "../install/choose-backend.ts";
import { filesToInstall } from "../install/contents.ts";
import { readRecord } from "../install/record.ts";
import { filesInTheWay } from "../install/write.ts";
import { packageCommand } from "../system/programs.ts";
import type { Desktop } from "./desktop.ts";
import { fault, faultWithCommand, type Problem } from "./problem.ts";

export function checkInstallWouldWork(desktop: Desktop): Problem[] {
  return [checkFilesInTheWay(desktop), checkSandboxHasBackend(desktop)].filter((problem) => problem !== null);
}

function checkFilesInTheWay({ target }: Desktop): Problem | null {
  // A file in our entry's place is set aside by the check of other thumbnailers.
  const paths = filesToInstall(target).map(({ path }) => path);
  const [inTheWay] = filesInTheWay(target, paths, readRecord(target));
  return inTheWay ? fault(`an install would stop at ${inTheWay}, which no install record lists`) : null;
}

function checkSandboxHasBackend({ target, isSandboxed, env }: Desktop): Problem | null {
  if (!isSandboxed) return null;
  const visible = listBackends(target, {}, env).filter((backend) => !isOutsideSandbox(backend, env));
  if (visible.length === 0) {
    const text = `the sandbox cannot run an install in ${target.prefix} without the package gjs`;
    return faultWithCommand(text, packageCommand("gjs", env));
  }
  // Only the script can be tried before it is installed.
  if (!visible.every(({ exec }) => isScript(exec))) return null;
  const { backend } = chooseBackend(visible, target, "required", env);
  return backend ? null : fault(`the script that an install in ${target.prefix} would register fails in the sandbox`);
}
