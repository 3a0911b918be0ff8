/** The checks from a MIME type to the thumbnailer entry that serves it. */
import { dirname } from "node:path";
import { archiveTypes, filesOfType } from "../freedesktop/mime.ts";
import {
  hasOurName,
  isRunnable,
  otherThumbnailerFor,
  type ThumbnailerEntry,
} from "../freedesktop/thumbnailer-entry.ts";
import { removalCommand } from "../install/commands.ts";
import { isAt, rankOf } from "../install/installs.ts";
import { isUnderSudo } from "../system/programs.ts";
import { checkBubblewrap, checkProgram } from "./check-program.ts";
import type { Desktop } from "./desktop.ts";
import { installCommand, setAsideCommand } from "./fix-commands.ts";
import { doubt, fault, faultWithCommand, INSTALL, note, type Problem, skipped } from "./problem.ts";

export function checkThumbnailer(type: string, desktop: Desktop): Problem[] {
  const { install, ours, command } = desktop;
  // Without the record there is no telling our entry from a copy, and no install can repair that.
  if (install && install.kind !== "package" && !install.record) {
    const text = `the install record in ${install.lib} is missing or damaged, so that install was not checked`;
    return [doubt(text, `To see which files to delete, run: ${removalCommand(install, command, desktop.env)}`)];
  }
  const problems = [
    ours?.types.includes(type) ? checkProgram(ours, desktop) : describeMissingEntry(type, desktop),
    ...checkOtherEntries(type, desktop),
    checkBubblewrap(desktop),
  ];
  return problems.filter((problem) => problem !== null);
}

function describeMissingEntry(type: string, desktop: Desktop): Problem {
  const { install, ours, others } = desktop;
  if (install?.entry && !ours) return describeUnsearched(install.target.data, desktop);
  const unregistered = "nds-thumb is not registered with file managers";
  const used = others.find(({ types }) => types.includes(type));
  return fault(used ? `${unregistered}; ${used.path} is used` : unregistered, INSTALL);
}

function describeUnsearched(folder: string, { command, env }: Desktop): Problem {
  if (isUnderSudo(env) && !env.XDG_DATA_DIRS) {
    const text = `whether file managers look in ${folder} cannot be seen from under sudo or doas`;
    return doubt(text, `To check that, run: ${command} doctor`);
  }
  return fault(`file managers do not look in ${folder}, as XDG_DATA_DIRS does not list it`, INSTALL);
}

/** Whether another thumbnailer hides ours, or will once ours is installed. */
function checkOtherEntries(type: string, desktop: Desktop): Problem[] {
  const { manager, others, env } = desktop;
  const problems: Problem[] = [];
  for (const entry of others) {
    const text = `${entry.path} names another program to draw icons, which can hide nds-thumb's`;
    if (hidesOurs(entry, type, desktop)) {
      problems.push(faultWithCommand(text, setAsideCommand(entry.path, env)));
    } else if (manager?.picks === "unranked" && entry.types.includes(type)) {
      // Which of them wins cannot be asked. It is worth a word after an install only if the other may outrank ours.
      const advice = `If icons look blurry, run: ${setAsideCommand(entry.path, env)}`;
      problems.push(ranksBelowOurs(entry, desktop) ? skipped(text, advice) : note(text, advice));
    }
  }
  return problems;
}

/** Within one folder the winner is arbitrary, so ours cannot count on it. */
function ranksBelowOurs({ path }: ThumbnailerEntry, { install, ours, target, env }: Desktop): boolean {
  const ourRank = install && ours ? install.rank : rankOf(target.data, env);
  return rankOf(dirname(dirname(path)), env) > ourRank;
}

function hidesOurs(entry: ThumbnailerEntry, type: string, desktop: Desktop): boolean {
  const { manager, env } = desktop;
  if (ranksBelowOurs(entry, desktop)) return false;
  // Some file managers read only the first entry of each name, so a user's copy of ours hides it whatever it says.
  if (hasOurName(entry)) return true;
  if (!entry.types.includes(type) || manager?.picks === "unranked") return false;
  return manager?.picks !== "by-rank-if-runnable" || isRunnable(entry, env);
}

/** An install leaves a type to a thumbnailer that is there already, but cannot know of one that comes later. */
export function checkHiddenThumbnailers(desktop: Desktop): Problem[] {
  const { install, ours, others, env } = desktop;
  if (!install || !ours) return [];
  const lower = others.filter(({ path }) => rankOf(dirname(dirname(path)), env) >= install.rank);
  const servedTypes = archiveTypes("all").filter((type) => ours.types.includes(type));
  // Installing again must replace our entry, and a package's entry cannot be replaced.
  const canRepair = isAt(install, desktop.target);
  const advice = canRepair ? `To leave them to it, run: ${installCommand("none", desktop)}` : undefined;

  const problems: Problem[] = [];
  for (const type of servedTypes) {
    const other = otherThumbnailerFor(type, lower, env);
    if (other)
      problems.push(
        note(
          `nds-thumb can hide the icons that another program draws for ${filesOfType(type)} (${other.path})`,
          advice,
        ),
      );
  }
  return problems;
}
