/** What an install did, and what is left for the user to do. */
import { dirname } from "node:path";
import type { FileManager } from "../file-managers/profile.ts";
import { checkPreviews, checkSize, LARGEST_CARTRIDGE } from "../doctor/settings.ts";
import type { Entry } from "../freedesktop/entry.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import { dataFolders } from "../freedesktop/xdg.ts";
import type { Aftercare } from "../install/tidy.ts";
import type { EntryChoice, Wishes } from "../install/plan.ts";
import type { Plan } from "../install/contents.ts";
import { placesIn, type Target } from "../install/target.ts";
import { isScript } from "../install/backends.ts";
import { orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";
import { counted } from "./terminal.ts";

export function describeEntry({ target, hasNative }: Plan, wishes: Wishes, choice: EntryChoice, env: Env): string[] {
  const { way, faults, servedBy } = choice;
  const installed = `Installed nds-thumb in ${target.destdir}${target.prefix}`;
  if (servedBy) return [`${installed}. It needs no entry of its own: ${servedBy} is faster.`];
  if (!way) {
    return [
      `${installed}, but with no entry, which would only hide one that works: ${faults[0]}.`,
      "For automatic thumbnails, install gjs and then nds-thumb again; --force serves file managers with no sandbox.",
      `For icons as things are, run: ${typed(target, env)} cache FOLDER`,
    ];
  }
  const reason = faults[0] ?? (hasNative ? null : "there is no native program for this machine");
  const where = choice.triedInSandbox
    ? " inside the sandbox"
    : wishes.sandbox === "required"
      ? ", though the sandbox could not be tried"
      : "";
  const archiveAdvice = {
    none: [],
    zip: [
      "ROMs in zip and gzip files get icons too; --archives all adds 7z, rar and others, by running 7-Zip or bsdtar.",
    ],
    all: isScript(way.exec) ? ["That script reads zip and gzip alone, so 7z, rar and others are left out."] : [],
  };
  return [
    `${installed}; it drew the sample ROM correctly${where}.`,
    `File managers will run ${way.description}${reason ? `, as ${reason}` : ""}.`,
    ...archiveAdvice[wishes.archives],
    ...wishes.leftTo.map(({ type, rival }) => `${type} is left to ${rival}, which already serves it.`),
  ];
}

export function describeAftercare({ failures, thumbnails, hidingEntry }: Aftercare): string[] {
  return [
    ...(failures > 0 ? [`Removed ${counted(failures, "cached failure record")}.`] : []),
    ...(thumbnails > 0 ? [`Removed ${counted(thumbnails, "ROM thumbnail")} that another program made.`] : []),
    ...(hidingEntry ? [`Removed your own ${hidingEntry}, which would hide the new entry.`] : []),
  ];
}

export function describeNextSteps(target: Target, entry: Entry, manager: FileManager | null, env: Env): string[] {
  const lines = isOnPath(target, env) ? [] : [`Add ${dirname(placesIn(target).command)} to your PATH.`];
  if (entry.types.length === 0) return lines;
  if (!orNull(() => dataFolders(env))?.includes(target.data)) lines.push(`Add ${target.data} to XDG_DATA_DIRS.`);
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
