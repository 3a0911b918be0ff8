/** The checks of the other copies of nds-thumb on the machine. */
import { ownPlace } from "../install/assets.ts";
import { commandOnPath, isFirstOnPath, removalCommand, whereIs } from "../install/commands.ts";
import { type Install, isRunning } from "../install/installs.ts";
import { isWithin, realPath } from "../system/names.ts";
import type { Desktop } from "./desktop.ts";
import { note, type Problem } from "./problem.ts";

export function checkOtherCopies(desktop: Desktop): Problem[] {
  const { install, installs } = desktop;
  if (!install) return [];
  const others = installs.filter((other) => other !== install);
  const problems = others.map((other) => describeCopy(other, install, desktop));
  return [...problems, checkCommandOnPath(install, desktop)].filter((problem) => problem !== null);
}

function describeCopy(other: Install, install: Install, { command, env }: Desktop): Problem | null {
  const hidesEntry = install.entry !== null && other.rank < install.rank;
  const hidesCommand = isFirstOnPath(other.target, env) && !isFirstOnPath(install.target, env);
  // npm's copy has no thumbnailer, and is how many people run the installer.
  if (other.kind === "npm" && (isRunning(other) || !hidesCommand)) return null;

  const alsoInstalled = `nds-thumb is also installed ${whereIs(other)}`;
  const text = hidesEntry || hidesCommand ? `${alsoInstalled}, which hides the one ${whereIs(install)}` : alsoInstalled;
  return note(text, `To remove that copy, run: ${removalCommand(other, command, env)}`);
}

/** A command that belongs to no install, such as a standalone executable that was copied by hand. */
function checkCommandOnPath(install: Install, { installs, env }: Desktop): Problem | null {
  const found = commandOnPath(env);
  if (!found || installs.some(({ target }) => isFirstOnPath(target, env))) return null;
  const isThisProgram = isWithin(ownPlace(), realPath(found));
  if (isThisProgram) return null;
  const text = `${found} comes first on your PATH, and hides the command ${whereIs(install)}`;
  return note(text, "Delete it, or take its folder off your PATH.");
}
