/** The checks of the other copies of nds-thumb on the machine. None advises removing a newer copy. */
import { ownPlace } from "../install/assets.ts";
import {
  commandAt,
  commandOnPath,
  installCommandFor,
  isFirstOnPath,
  removalCommand,
  whereIs,
} from "../install/commands.ts";
import { type Install, isRunning } from "../install/installs.ts";
import { isWithin, realPath } from "../system/names.ts";
import { outputOf } from "../system/programs.ts";
import type { Desktop } from "./desktop.ts";
import { setAsideCommand } from "./fix-commands.ts";
import { note, type Problem } from "./problem.ts";

export function checkOtherCopies(desktop: Desktop): Problem[] {
  const { install, installs } = desktop;
  if (!install) return [];
  const others = installs.filter((other) => other !== install);
  const problems = others.map((other) => describeCopy(other, install, desktop));
  return [...problems, checkCommandOnPath(install, desktop)].filter((problem) => problem !== null);
}

function describeCopy(other: Install, install: Install, desktop: Desktop): Problem | null {
  const { env } = desktop;
  const hidesEntry = install.entry !== null && other.rank < install.rank;
  const hidesCommand = isFirstOnPath(other.target, env) && !isFirstOnPath(install.target, env);
  // npm's copy has no thumbnailer, and is how many people run the installer.
  if (other.kind === "npm" && (isRunning(other) || !hidesCommand)) return null;

  const name = other.release ? `nds-thumb ${other.release}` : "nds-thumb";
  const relation = describeRelation({ hidesEntry, hidesCommand });
  const text = `${name} is also installed ${whereIs(other)}, ${relation} ${versionAndPlace(install)}`;
  return note(text, adviseOnCopy(other, install, desktop));
}

function describeRelation({ hidesEntry, hidesCommand }: { hidesEntry: boolean; hidesCommand: boolean }): string {
  if (hidesEntry) return "which hides";
  if (hidesCommand) return "and typing nds-thumb runs it instead of";
  return "beside";
}

function adviseOnCopy(other: Install, install: Install, desktop: Desktop): string {
  const { command, env } = desktop;
  const toRemove = (copy: Install): string =>
    `To remove ${versionAndPlace(copy)}, run: ${removalCommand(copy, command, env)}`;
  if (!isNewer(other.release, install)) return toRemove(other);
  // File managers must find the newer one, or removing the older would take the icons away.
  return other.rank < Infinity ? toRemove(install) : toUpgradeWith(commandAt(other.target, env), desktop);
}

/** A command that belongs to no install, such as a standalone executable that was copied by hand. */
function checkCommandOnPath(install: Install, desktop: Desktop): Problem | null {
  const { installs, env } = desktop;
  const found = commandOnPath(env);
  if (!found || installs.some(({ target }) => isFirstOnPath(target, env))) return null;
  const isThisProgram = isWithin(ownPlace(), realPath(found));
  if (isThisProgram) return null;

  const release = /^\d+\.\d+\.\d+$/.exec(outputOf(found, ["--version"], env) ?? "")?.[0] ?? null;
  const name = release ? `${found}, of version ${release},` : found;
  const text = `${name} comes first on your PATH, and hides ${versionAndPlace(install)}`;
  if (isNewer(release, install)) return note(text, toUpgradeWith("nds-thumb", desktop));
  return note(text, `To set it aside, run: ${setAsideCommand(found, env)}`);
}

function versionAndPlace(install: Install): string {
  return `${install.release ?? "the copy"} ${whereIs(install)}`;
}

function isNewer(release: string | null, than: Install): boolean {
  if (release === null || than.release === null) return false;
  return release.localeCompare(than.release, "en", { numeric: true }) > 0;
}

function toUpgradeWith(newerCommand: string, { target }: Desktop): string {
  return `To upgrade, run: ${installCommandFor(target, [], newerCommand)}`;
}
