/** Whether an install, which many checks offer as their fix, can do its work on this machine. */
import { dirname } from "node:path";
import { isScript, listBackends } from "../install/backends.ts";
import { chooseBackend, isOutsideSandbox } from "../install/choose-backend.ts";
import { filesToInstall } from "../install/contents.ts";
import { readRecord } from "../install/record.ts";
import { installsAsRoot, nearestExisting, placesIn, type Target } from "../install/target.ts";
import { filesInTheWay } from "../install/write.ts";
import { isUnwritable, packageCommand } from "../system/programs.ts";
import type { Desktop } from "./desktop.ts";
import { fault, faultWithCommand, type Problem } from "./problem.ts";

export function checkInstallWouldWork(desktop: Desktop): Problem[] {
  const { target } = desktop;
  const paths = filesToInstall(target).map(({ path }) => path);
  const problems = [checkFilesInTheWay(target, paths), checkFolders(target, paths), checkSandboxHasBackend(desktop)];
  return problems.filter((problem) => problem !== null);
}

function checkFilesInTheWay(target: Target, paths: readonly string[]): Problem | null {
  // A file in our entry's place is set aside by the check of other thumbnailers.
  const [inTheWay] = filesInTheWay(target, paths, readRecord(target));
  return inTheWay ? fault(`an install would stop at ${inTheWay}, which no install record lists`) : null;
}

function checkFolders(target: Target, paths: readonly string[]): Problem | null {
  if (installsAsRoot(target)) return null;
  const { record, entry } = placesIn(target);
  const folders = [record, ...paths, entry].map((path) => nearestExisting(dirname(path)));
  const unwritable = folders.find(isUnwritable);
  return unwritable ? fault(`an install would stop at ${unwritable}, where you may not write`) : null;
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
