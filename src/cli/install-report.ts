/** What an install did, and what is left for the user to do. */
import { dirname } from "node:path";
import type { FileManager } from "../freedesktop/choices.ts";
import { DISPLAY_NAMES, LIFT_NEMO_LIMIT } from "../file-managers/detect.ts";
import type { Plan, Thumbnailer } from "../install/plan.ts";
import { placesIn } from "../install/target.ts";
import { sandboxSees } from "../file-managers/trial.ts";
import { dataFolders } from "../freedesktop/xdg.ts";
import { orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { findProgram } from "../system/find-program.ts";
import { shellQuote } from "../system/programs.ts";
import { counted } from "./terminal.ts";

const PROGRAMS: Readonly<Record<Thumbnailer["kind"], string>> = {
  native: "the native nds-thumbnailer",
  standalone: "the standalone nds-thumb, as there is no native program for this machine",
  node: "nds-thumb on Node, as there is no native program for this machine",
};

const RESTARTS: Readonly<Partial<Record<FileManager, string>>> = {
  nautilus: "nautilus -q",
  nemo: "nemo -q",
  caja: "caja -q",
  thunar: "thunar -q; pkill -x tumblerd",
};

export function describeInstall(plan: Plan, manager: FileManager | null, failuresCleared: number, env: Env): string[] {
  const { target, thumbnailer, entry } = plan;
  const { command } = placesIn(target);
  const onPath = env.PATH?.split(":").includes(dirname(command));
  const self = onPath || findProgram("nds-thumb", env.PATH) ? "nds-thumb" : shellQuote(command);
  const lines = [`Installed nds-thumb in ${target.destdir}${target.prefix}; it drew the sample ROM correctly.`];
  if (entry) lines.push(`File managers will run ${PROGRAMS[thumbnailer.kind]}.`);
  if (failuresCleared > 0) lines.push(`Removed ${counted(failuresCleared, "cached failure record")} of ROMs.`);
  if (thumbnailer.hidden && manager === "nautilus") lines.push(...explainSandbox(plan, self));
  if (target.destdir) return lines;

  if (!onPath) lines.push(`Add ${dirname(command)} to your PATH.`);
  if (!entry) return lines;
  if (!orNull(() => dataFolders(env))?.includes(target.data)) lines.push(`Add ${target.data} to XDG_DATA_DIRS.`);
  const restart = manager && RESTARTS[manager];
  lines.push(`Restart ${manager ? DISPLAY_NAMES[manager] : "your file manager"}${restart ? `: ${restart}` : "."}`);
  if (manager === "nemo" || findProgram("nemo", env.PATH)) {
    lines.push(`Nemo skips files over 1 MiB until you run: ${LIFT_NEMO_LIMIT}`);
  }
  return [...lines, `If icons do not appear, run: ${self} doctor`];
}

function explainSandbox({ target, thumbnailer, entry }: Plan, self: string): string[] {
  const cause = `Nautilus runs thumbnailers in a sandbox that sees only /usr, and so not ${thumbnailer.hidden}.`;
  const effect = entry
    ? "The entry is installed all the same, and in Nautilus it hides any that works."
    : "The entry is left out, as it would hide one that works; --force installs it for other file managers.";
  const mend = sandboxSees(target.prefix)
    ? "Missing is a native program for this machine, or a Node under /usr: run ./install.sh from a clone."
    : "For automatic thumbnails, install again without --user or --prefix.";
  return [cause, effect, mend, `For icons with no root, run: ${self} cache FOLDER`];
}
