/** Runs the checks that a ROM with an icon needs. What is the same for many ROMs is checked once. */
import { dirname } from "node:path";
import { runsUntilLogout } from "../file-managers/detect.ts";
import { FILE_MANAGER_IDS } from "../file-managers/ids.ts";
import type { FileManager } from "../file-managers/profile.ts";
import { containerName } from "../freedesktop/container.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import type { Env } from "../system/names.ts";
import { checkCacheFolders } from "./check-cache.ts";
import { FAILED_ONCE, hasFailedOnce } from "./check-failures.ts";
import { checkInstallWouldWork } from "./check-repair.ts";
import {
  checkFolderSettings,
  checkLocation,
  checkPreviews,
  checkRequirement,
  checkSizeLimit,
  inSwitchedOnFolder,
  pointToPreferences,
} from "./check-settings.ts";
import { checkThumbnailer } from "./check-thumbnailer.ts";
import { checkType, isServed } from "./check-type.ts";
import type { Desktop } from "./desktop.ts";
import { doubt, fault, type Fix, isFault, type Problem } from "./problem.ts";
import type { RomFile } from "./rom-file.ts";

type Check = (file: RomFile) => Problem[];

const USUAL_TYPE = ROM_TYPES[0]!;

/** The problems of each file. */
export function checkRoms(files: readonly RomFile[], desktop: Desktop): Problem[][] {
  if (files.length === 0) return [];
  const { manager, env } = desktop;
  const container = containerName(env);
  if (container) {
    const text = `nds-thumb cannot see your desktop from inside ${container}`;
    const advice =
      "Run the doctor in a terminal outside it. " +
      "If that has no Node, see docs/troubleshooting.md in the project's folder.";
    return files.map(() => [doubt(text, advice)]);
  }

  const cacheProblems = checkCacheFolders(desktop);
  const checkDrawing = drawingCheck(desktop);
  const checkSettings = manager ? settingsCheck(manager, files, env) : () => [describeUnknownManager(desktop)];
  return files.map((file) => {
    if (file.size === null) return [fault("the file was moved or deleted while it was being checked")];
    const problems = [...checkDrawing(file), ...checkSettings(file)];
    if (hasFailedOnce(file.path, desktop)) problems.push(FAILED_ONCE);
    return withPrerequisites(problems, "cache", cacheProblems);
  });
}

function describeUnknownManager({ command }: Desktop): Problem {
  const example = `${command} doctor --file-manager ${FILE_MANAGER_IDS[0]}`;
  const advice = `If it is one of ${FILE_MANAGER_IDS.join(", ")}, name it as in: ${example}`;
  return doubt("nds-thumb does not know your file manager", advice);
}

/** Whether a thumbnailer draws the file. */
function drawingCheck(desktop: Desktop): Check {
  const thumbnailerProblems = memoise((type) => checkThumbnailer(type, desktop));
  let installProblems: Problem[] | undefined;
  return (file) => {
    const { problems: typeProblems, usesThumbnailer } = checkType(file, desktop);
    if (!usesThumbnailer) return [...typeProblems];
    const type = file.type !== null && isServed(file.type, desktop) ? file.type : USUAL_TYPE;
    const problems = [...thumbnailerProblems(type), ...typeProblems];
    if (!problems.some(({ fix }) => fix?.kind === "install")) return problems;
    installProblems ??= checkInstallWouldWork(desktop);
    return withPrerequisites(problems, "install", installProblems);
  };
}

/** Whether the file manager asks for the file's thumbnail. */
function settingsCheck(manager: FileManager, files: readonly RomFile[], env: Env): Check {
  const folders = new Set(files.filter(({ isSample }) => !isSample).map(({ path }) => dirname(path)));
  const ofFolders = manager.folderSettings?.([...folders], env) ?? { blockers: [] };
  const settingsFor = memoise((type) => manager.settings(type, env));
  const requirementProblems = checkRequirement(manager, env);
  const needsDialog = runsUntilLogout(manager, env);
  return (file) => {
    const folder = dirname(file.path);
    const general = settingsFor(file.type ?? USUAL_TYPE);
    const settings = ofFolders.switchedOn?.includes(folder) ? inSwitchedOnFolder(general) : general;
    const problems = [...checkPreviews(manager, settings), ...checkSizeLimit(manager, settings, file)];
    return [
      ...requirementProblems,
      ...(needsDialog ? problems.map((each) => pointToPreferences(each, manager)) : problems),
      ...checkFolderSettings(manager, ofFolders, folder),
      ...checkLocation(settings, file.mountType),
    ];
  };
}

/** Adds the faults that keep one kind of fix from working. If one of them cannot be fixed, that kind is not offered. */
function withPrerequisites(problems: readonly Problem[], kind: Fix["kind"], faults: readonly Problem[]): Problem[] {
  if (faults.filter(isFault).every(({ fix }) => fix)) return [...faults, ...problems];
  return [...faults, ...withoutFixes(kind, problems)];
}

export function withoutFixes(kind: Fix["kind"], problems: readonly Problem[]): Problem[] {
  return problems.map((problem) => (problem.fix?.kind === kind ? { ...problem, fix: undefined } : problem));
}

function memoise<Result>(compute: (key: string) => Result): (key: string) => Result {
  const known = new Map<string, Result>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}
