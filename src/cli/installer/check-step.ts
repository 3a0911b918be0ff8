import { dirname } from "node:path";
import { type Desktop, inspectDesktop } from "../../doctor/desktop.ts";
import { checkInstall } from "../../doctor/diagnose.ts";
import { commandsFor, drawCommand, howToRestart } from "../../doctor/fix-commands.ts";
import { asSentences, capitalised, type Problem } from "../../doctor/problem.ts";
import { NdsThumbError } from "../../errors.ts";
import { isScript } from "../../install/backends.ts";
import { installCommandFor } from "../../install/commands.ts";
import type { Install } from "../../install/installs.ts";
import type { Plan } from "../../install/plan.ts";
import { placesIn, type Target } from "../../install/target.ts";
import { attempt } from "../../system/failure.ts";
import { type Env, isSameFile } from "../../system/names.ts";
import { isUnderSudo } from "../../system/programs.ts";

/** The check step: the doctor's checks of the new install, and what is left to do. If it fails, the install stands. */
export function checkAndReport({ target, plan }: { target: Target; plan: Plan }, env: Env): string[] {
  const lines = attempt(() => {
    const desktop = inspectDesktop(undefined, target, env);
    return [...describePath(target, env), ...describeNextSteps(desktop, plan)];
  });
  return lines instanceof NdsThumbError ? [`Your desktop was not checked: ${lines.message}.`] : lines;
}

function describePath(target: Target, env: Env): string[] {
  const bin = dirname(placesIn(target).command);
  const isOnPath = env.PATH?.split(":").some((folder) => isSameFile(folder, bin));
  return isOnPath || isUnderSudo(env) ? [] : [`To run nds-thumb by its name alone, add ${bin} to your PATH.`];
}

function describeNextSteps(desktop: Desktop, plan: Plan): string[] {
  const { install, command } = desktop;
  const problems = checkInstall(desktop).filter(({ severity }) => severity !== "skipped");
  const problemLines = describeProblems(problems, desktop);
  if (!install?.entry)
    return [...problemLines, `To draw the icons in a FOLDER of ROMs yourself, run: ${drawCommand(null, [], desktop)}`];

  // From a container the doctor would only repeat that it cannot see the desktop.
  const lastResort = plan.container ? [] : [`If icons do not appear, run: ${command} doctor`];
  return [
    ...describeBackground(install.target, plan, desktop),
    ...offerMoreArchives(install, plan, desktop),
    ...problemLines,
    capitalised(howToRestart(desktop)),
    ...lastResort,
  ];
}

function describeBackground(target: Target, plan: Plan, { manager, command }: Desktop): string[] {
  const toGet = (background: string): string => installCommandFor(target, ["--background", background], command);
  if (plan.hidesCheckerboard) return [`Icons get a white background. To keep them transparent, run: ${toGet("none")}`];
  if (!manager?.drawsCheckerboard || plan.choices.background !== undefined) return [];
  return [`${manager.name} draws a checkerboard behind transparent icons. To hide it, run: ${toGet("white")}`];
}

/** Only until the user has chosen, and not for the script, which reads no others. */
function offerMoreArchives({ target, entry }: Install, { choices }: Plan, { command }: Desktop): string[] {
  if (choices.archives !== undefined || isScript(entry?.exec ?? [])) return [];
  const offer = entry?.types.includes("application/zip")
    ? "Zipped ROMs get icons. For 7z and rar too"
    : "For icons of ROMs in 7z and rar";
  return [`${offer}, run: ${installCommandFor(target, ["--archives", "all"], command)}`];
}

/** One line for each, in an order in which their commands can be run: an install comes after what it needs. */
function describeProblems(problems: readonly Problem[], desktop: Desktop): string[] {
  const isInstall = ({ fix }: Problem): boolean => fix?.kind === "install";
  const inOrder = [...problems.filter((problem) => !isInstall(problem)), ...problems.filter(isInstall)];
  const lines = inOrder.map((problem) => {
    if (!problem.fix) return asSentences(problem);
    const [command] = commandsFor([problem.fix], null, desktop);
    return `${asSentences(problem)} To fix that, run: ${command}`;
  });
  return [...new Set(lines)];
}
