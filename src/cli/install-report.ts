/** What an install did, and what is left for the user to do. */
import { dirname } from "node:path";
import manifest from "../../package.json" with { type: "json" };
import { checkPreviews, checkSize, LARGEST_CARTRIDGE } from "../doctor/check-settings.ts";
import { FILE_MANAGERS } from "../file-managers/all.ts";
import { detectFileManager } from "../file-managers/detect.ts";
import { readEntry } from "../freedesktop/thumbnailer-entry.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import { dataFolders } from "../freedesktop/xdg.ts";
import { NdsThumbError } from "../errors.ts";
import { isScript } from "../install/backends.ts";
import { asOptions, type Choices } from "../install/choices.ts";
import type { Plan } from "../install/plan.ts";
import { placesIn, type Target } from "../install/target.ts";
import { type CacheChange, tidyCache } from "../install/tidy-cache.ts";
import type { Written } from "../install/write.ts";
import { attempt, orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";
import { counted } from "./terminal.ts";

const KNOWN_MANAGERS = FILE_MANAGERS.map(({ id }) => id).join(", ");

export function describeInTheWay(target: Target, paths: readonly string[]): string[] {
  const record = target.destdir + placesIn(target).record;
  const cause = (path: string): string =>
    path === record ? "the install record is damaged" : "no install record lists it";
  const lines = paths.map((path) => `${path}: not overwritten: ${cause(path)}`);
  const them = paths.length > 1 ? "these files" : "it";
  const advice = `Move ${them} away, or delete ${them} if left by an earlier nds-thumb, then install again`;
  return paths.length > 1 ? [...lines, advice] : [`${lines[0]}. ${advice}`];
}

export function describeInstall(target: Target, plan: Plan, written: Written, env: Env): string[] {
  const kept = asOptions(plan.kept).join(" ");
  const replacing = written.replaced ? `, in place of ${written.replaced}` : "";
  return [
    `Installed nds-thumb ${manifest.version} in ${target.destdir}${target.prefix}${replacing}.`,
    ...(kept ? [`Kept from ${plan.keptFrom ? `the install in ${plan.keptFrom}` : "the last install"}: ${kept}`] : []),
    ...describeEntry(target, plan, written, env),
  ];
}

function describeEntry(target: Target, plan: Plan, written: Written, env: Env): string[] {
  const { backend, faults, hasEntry, hasNative, triedInSandbox } = written;
  if (!hasEntry && plan.fasterEntry) return [`It needs no thumbnailer of its own: ${plan.fasterEntry} is faster.`];
  if (!backend) {
    return [
      `No thumbnailer was registered, as it could not run: ${faults[0]}.`,
      "For automatic thumbnails, install gjs and then nds-thumb again; --force serves file managers with no sandbox.",
      `For icons as things are, run: ${typed(target, env)} cache FOLDER`,
    ];
  }
  const reason = faults[0] ?? (hasNative ? null : "there is no native program for this machine");
  const untried = plan.sandbox === "required" ? ", though the sandbox could not be tried" : "";
  const archiveAdvice = {
    none: [],
    zip: ["ROMs in zip and gzip files get icons too. For 7z, rar and others, install with --archives all."],
    all: isScript(backend.exec) ? ["That script reads only zip and gzip, so 7z, rar and others are left out."] : [],
  };
  return [
    `File managers will run ${backend.description}${reason ? `, as ${reason}` : ""}.`,
    `It drew the sample ROM correctly${triedInSandbox ? " inside the sandbox" : untried}.`,
    ...archiveAdvice[plan.choices.archives ?? "zip"],
    ...plan.leftTo.map(({ type, other }) => `${type} is left to ${other}, which already serves it.`),
  ];
}

/** The tidy step, run as the person, and what to tell them. */
export function tidyAndReport(change: CacheChange, env: Env): string[] {
  const tidied = attempt(() => tidyCache(change, env));
  // The install or uninstall stands even so.
  if (tidied instanceof NdsThumbError) return [`Your thumbnail cache was not tidied: ${tidied.message}.`];
  const lines: string[] = [];
  if (tidied.failures > 0) lines.push(`Removed ${counted(tidied.failures, "cached failure record")}.`);
  if (tidied.thumbnails > 0) lines.push(`Removed ${counted(tidied.thumbnails, "outdated ROM thumbnail")}.`);
  return lines;
}

/** The check step, run as the person. */
export function checkAndReport({ target, choices }: { target: Target; choices: Choices }, env: Env): string[] {
  return describeNextSteps(target, choices, env);
}

function describeNextSteps(target: Target, choices: Choices, env: Env): string[] {
  const lines = isOnPath(target, env) ? [] : [`Add ${dirname(placesIn(target).command)} to your PATH.`];
  if (readEntry(placesIn(target).entry).types.length === 0) return lines;
  if (!orNull(() => dataFolders(env))?.includes(target.data)) lines.push(`Add ${target.data} to XDG_DATA_DIRS.`);
  const manager = detectFileManager(choices.fileManager, env);
  if (!manager)
    lines.push(
      `nds-thumb does not know your file manager. If it is one of these, add --file-manager: ${KNOWN_MANAGERS}`,
    );
  if (manager?.drawsCheckerboard && choices.background === undefined) {
    lines.push(
      `${manager.name} draws a checkerboard behind transparent icons. To hide it, install with --background white.`,
    );
  }
  lines.push(`Restart ${manager?.name ?? "your file manager"}${manager?.restart ? `: ${manager.restart}` : "."}`);
  const settings = manager && orNull(() => manager.settings(ROM_TYPES[0]!, env));
  const problems = settings
    ? [...checkPreviews(manager, settings, env), ...checkSize(manager, settings, LARGEST_CARTRIDGE)]
    : [];
  for (const { text, fix, isNote } of problems) {
    if (!isNote) lines.push(`But ${text}${fix?.kind === "shell" ? `; to fix that, run: ${fix.command}` : "."}`);
  }
  return [...lines, `If icons do not appear, run: ${typed(target, env)} doctor`];
}

function isOnPath(target: Target, env: Env): boolean {
  return env.PATH?.split(":").includes(dirname(placesIn(target).command)) ?? false;
}

function typed(target: Target, env: Env): string {
  return isOnPath(target, env) ? "nds-thumb" : shellQuote(placesIn(target).command);
}
