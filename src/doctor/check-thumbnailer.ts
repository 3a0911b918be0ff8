/** The checks from a MIME type to a program that draws. */
import { constants, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { hiddenFromSandbox, openSandbox } from "../file-managers/sandbox.ts";
import { tryThumbnailer } from "../file-managers/trial.ts";
import { commandOf, type ThumbnailerEntry, isOurs, isRunnable } from "../freedesktop/thumbnailer-entry.ts";
import { dataFolders } from "../freedesktop/xdg.ts";
import { ASSETS, readAsset } from "../install/assets.ts";
import { isScript } from "../install/backends.ts";
import { orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import type { Env } from "../system/names.ts";
import { asRoot, canAccess, packageCommand, shellQuote } from "../system/programs.ts";
import { systemPath } from "../system/system-path.ts";
import type { Desktop } from "./desktop.ts";
import { INSTALL, note, type Problem, withCommand } from "./problem.ts";

/** At 0, each keeps namespaces from every program. AppArmor's switch is not among them: it has exceptions. */
const NAMESPACE_SWITCHES = [
  "kernel/unprivileged_userns_clone",
  ...["user", "mnt", "pid", "net", "ipc", "uts"].map((kind) => `user/max_${kind}_namespaces`),
];

export function checkThumbnailer(type: string, desktop: Desktop): Problem[] {
  const entries = desktop.entries.filter(({ types }) => types.includes(type));
  const ours = entries.find(isOurs);
  const unregistered = `nds-thumb is not registered with file managers${entries[0] ? `; ${entries[0].path} is used` : ""}`;
  const problems = [
    ours ? checkProgram(ours, desktop) : { text: unregistered, fix: INSTALL },
    checkOtherEntries(entries, ours, desktop),
    ours ? checkSpeed(ours, entries, desktop.env) : null,
    checkBubblewrap(desktop),
  ];
  return problems.filter((problem) => problem !== null);
}

/** Whether another thumbnailer hides ours, or will once ours is installed. */
function checkOtherEntries(
  entries: readonly ThumbnailerEntry[],
  ours: ThumbnailerEntry | undefined,
  desktop: Desktop,
): Problem | null {
  const { manager, env, target } = desktop;
  const folders = dataFolders(env).map((folder) => `${folder}/thumbnailers`);
  const ourRank = folders.indexOf(ours ? dirname(ours.path) : `${target.data}/thumbnailers`);
  const isUnranked = manager?.picks === "unranked";
  const others = entries
    .filter((entry) => !isOurs(entry) && (isUnranked || folders.indexOf(dirname(entry.path)) <= ourRank))
    .filter((entry) => manager?.picks !== "by-rank-if-runnable" || isRunnable(entry, env));
  if (others.length === 0) return null;
  const text = `${others.map(({ path }) => path).join(" and ")} can hide nds-thumb's thumbnailer`;
  if (isUnranked) return note(`${text}. If icons look blurry, remove that other one`);
  return withCommand(text, others.map((entry) => setAside(entry, env)).join(" && "));
}

function setAside({ path }: ThumbnailerEntry, env: Env): string {
  const command = `mv --backup=numbered ${shellQuote(path)} ${shellQuote(`${path}.disabled`)}`;
  return canAccess(dirname(path), constants.W_OK) ? command : asRoot(command, env);
}

function checkSpeed(ours: ThumbnailerEntry, entries: readonly ThumbnailerEntry[], env: Env): Problem | null {
  const isFast = ({ exec }: ThumbnailerEntry): boolean => !isScript(exec) && !hiddenFromSandbox(commandOf(exec), env);
  const faster = isScript(ours.exec) && entries.filter(isOurs).find(isFast);
  return faster ? note(`${ours.path} hides the faster ${faster.path}. Remove the first, and the second is used`) : null;
}

function checkProgram({ exec }: ThumbnailerEntry, desktop: Desktop): Problem | null {
  const { manager, isSandboxed, env } = desktop;
  const [program = "the thumbnailer"] = commandOf(exec);
  const reinstall = (text: string): Problem => ({ text, fix: INSTALL });
  if (!findProgram(program, env.PATH)) return reinstall(`${program} is missing or not executable`);
  if (isScript(exec) && manager?.runsScript === false) {
    return reinstall(`${manager.name} cannot run the script that is registered as the thumbnailer`);
  }
  const sample = readAsset(ASSETS.sample);
  const complaint = tryThumbnailer(exec, sample, null);
  if (complaint) return reinstall(`${program} fails on the sample ROM: ${complaint}`);
  if (manager && !isSandboxed) return null;

  const hidden = hiddenFromSandbox(commandOf(exec), env);
  const sandbox = hidden ? null : openSandbox(env).command;
  const failure = sandbox && tryThumbnailer(exec, sample, sandbox);
  if (!hidden && !failure) return null;
  const text = hidden
    ? `the sandbox cannot see ${hidden}: it holds only /usr`
    : `${program} fails in the sandbox: ${failure}`;
  return manager ? reinstall(text) : note(`${text}. That matters only to a file manager with a sandbox`);
}

function checkBubblewrap({ isSandboxed, env }: Desktop): Problem | null {
  const sandbox = isSandboxed ? openSandbox(env) : null;
  if (!sandbox || sandbox.command) return null;
  if (sandbox.complaint === null) {
    return withCommand("bubblewrap, which makes the sandbox, is not installed", packageCommand("bubblewrap", env));
  }
  // Files in /proc claim to be empty, which rules out readSmallFile.
  if (
    NAMESPACE_SWITCHES.some(
      (name) => orNull(() => readFileSync(systemPath(`/proc/sys/${name}`, env), "utf8").trim()) === "0",
    )
  ) {
    return {
      text: 'bubblewrap itself is blocked: this system allows no namespaces. "nds-thumb cache FOLDER" gives icons without it',
    };
  }
  return note(
    `the sandbox was not checked: bubblewrap does not start from here (${sandbox.complaint}). The file manager may ` +
      `still be allowed to run it, as on Ubuntu. To check, open a folder with a new PDF or video: if that gets a ` +
      `thumbnail, the sandbox works`,
  );
}
