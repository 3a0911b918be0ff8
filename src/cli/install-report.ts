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
import { type Backend, isScript } from "../install/backends.ts";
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
  const lines = paths.map((path) => {
    const cause = path === record ? "the install record is damaged" : "no install record lists it";
    return `${path}: not overwritten: ${cause}`;
  });
  if (lines.length === 1) return [`${lines[0]}. Move it away, or delete it if nds-thumb left it. Then install again`];
  return [...lines, "Move these files away, or delete them if nds-thumb left them. Then install again"];
}

export function describeInstall(target: Target, plan: Plan, written: Written): string[] {
  const replacing = written.replaced ? `, in place of ${written.replaced}` : "";
  const lines = [`Installed nds-thumb ${manifest.version} in ${target.destdir}${target.prefix}${replacing}.`];

  const kept = asOptions(plan.kept).join(" ");
  const source = plan.keptFrom ? `the install in ${plan.keptFrom}` : "the last install";
  if (kept) lines.push(`Kept from ${source}: ${kept}`);

  const { backend } = written;
  if (!backend) return [...lines, `${whyNotFastest(plan, written)}, so no thumbnailer was registered.`];
  return [...lines, ...describeBackend(backend, plan, written), ...describeArchives(backend, plan)];
}

function describeBackend(backend: Backend, plan: Plan, written: Written): string[] {
  const reason = whyNotFastest(plan, written);
  const start = reason ? `${reason}, so file managers` : "File managers";
  const caution = backend.usesOwnNode ? " If you remove that Node, install again." : "";
  return [`${start} will run ${backend.description}.${caution}`, describeTrial(plan, written)];
}

/** The first half of a sentence. Null if the native program was taken. */
export function whyNotFastest({ managerName }: Plan, { rejections, hasNative }: Written): string | null {
  const [first] = rejections;
  if (!first) return hasNative ? null : "This copy has no native thumbnailer for this machine";
  if (first.kind === "failed") return `The sample ROM failed with ${first.description} (${first.complaint})`;
  return `${managerName ?? "A file manager with a sandbox"} cannot run programs from outside /usr`;
}

function describeTrial({ sandbox }: Plan, { triedInSandbox }: Written): string {
  if (triedInSandbox) return "It drew the sample ROM correctly inside the sandbox.";
  if (sandbox === "required") return "It drew the sample ROM correctly, though the sandbox could not be tried.";
  return "It drew the sample ROM correctly.";
}

function describeArchives({ exec }: Backend, { choices, leftTo }: Plan): string[] {
  const lines: string[] = [];
  const { archives = "zip" } = choices;
  if (archives === "zip") {
    const tip = isScript(exec) ? "" : " For 7z, rar and others, install with --archives all.";
    lines.push(`ROMs in zip and gzip files get icons too.${tip}`);
  }
  if (archives === "all" && isScript(exec)) {
    lines.push("That script reads only zip and gzip, so 7z, rar and others are left out.");
  }
  for (const { type, other } of leftTo) lines.push(`${type} is left to ${other}, which already serves it.`);
  return lines;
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
  if (readEntry(placesIn(target).entry).types.length === 0) {
    return [
      "For automatic thumbnails, install gjs and then nds-thumb again.",
      `For icons as things are, run: ${typed(target, env)} cache FOLDER`,
      ...lines,
    ];
  }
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
