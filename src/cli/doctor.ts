/** `nds-thumb doctor`: first what is wrong, then what to run, then what that should achieve. */
import { accessSync } from "node:fs";
import { type Desktop, inspectDesktop } from "../doctor/desktop.ts";
import { diagnose, type Diagnosis, type Finding } from "../doctor/diagnose.ts";
import { commandsFor, drawCommand, howToRestart } from "../doctor/fix-commands.ts";
import { asSentences, capitalised, isFault } from "../doctor/problem.ts";
import { isGvfs } from "../doctor/rom-file.ts";
import { runsUntilLogout } from "../file-managers/detect.ts";
import { isFolder } from "../input/walk.ts";
import { onFile } from "../system/failure.ts";
import { readMounts } from "../system/mounts.ts";
import { absolutePath, type Env, toBytes, toPath } from "../system/names.ts";
import { progressBar } from "./progress.ts";
import { counted, print } from "./terminal.ts";

export interface DoctorOptions {
  readonly fileManager?: string;
}

const EXAMPLE_COUNT = 3;

/** Succeeds only if every check that matters could be made, and every ROM should get an icon. */
export function doctor(input: string | undefined, options: DoctorOptions, env: Env): boolean {
  const path = input === undefined ? null : onFile(input, () => existingPath(input, env));
  const desktop = inspectDesktop(options.fileManager, null, env);
  const manager = desktop.manager?.name ?? "the file manager";
  print(`Checking ${input ?? "a sample ROM"} for ${desktop.manager?.name ?? "an unknown file manager"}.`);

  const progress = progressBar(env);
  const { findings, roms } = diagnose(path, desktop, (done, total) => progress.show(done, total));
  progress.hide();
  const isOneFile = path !== null && !isFolder(path);
  printFindings(findings, isOneFile);

  const fixes = findings.map(({ fix }) => fix).filter((fix) => fix !== undefined);
  const commands = commandsFor(fixes, path, desktop).map((command) => `  ${command}`);
  // Some file managers save their settings when they end, which would undo a fix.
  printSection(runsUntilLogout(desktop.manager, env) ? "Run:" : `Close ${manager}, then run:`, commands);
  if (commands.length > 0) print(`Then ${howToRestart(desktop)}`);

  if (findings.some(({ severity }) => severity === "doubt")) {
    print("", "The doctor cannot tell whether icons will appear.");
    return false;
  }
  if (path !== null) print("", outlook({ findings, roms }, isOneFile));
  if (findings.some(isFault)) return false;

  const hasIconsToShow = path === null || roms.fine > 0;
  if (path === null) print("");
  if (hasIconsToShow) print(describeSoundDesktop(findings), "", ...describeCures(path, desktop));
  return roms.iconless === 0;
}

function existingPath(input: string, env: Env): string {
  const path = absolutePath(toPath(input), env);
  accessSync(toBytes(path));
  return path;
}

function describeSoundDesktop(findings: readonly Finding[]): string {
  const isPartial = findings.some(({ severity }) => severity === "skipped");
  return isPartial ? "No problem was found, but not everything could be checked." : "No problem was found.";
}

/** For what no check can see: a service that is still running, and a cached picture that is an old one. */
function describeCures(path: string | null, desktop: Desktop): string[] {
  const mountOf = readMounts();
  const isOnGvfs = path !== null && isGvfs(mountOf(path).type);
  const icons = path === null ? "the icons in your ROMs' FOLDER" : "the icons";
  const steps: string[] = [];
  // This comes first, because a desktop that is running does not show what it draws.
  if (!isOnGvfs) steps.push(`Draw ${icons} again: ${drawCommand(path, ["--force"], desktop)}`);
  steps.push(capitalised(howToRestart(desktop)));
  if (!runsUntilLogout(desktop.manager, desktop.env)) steps.push("For icons on the desktop, log out and in again.");
  return ["If icons are still missing or out of date:", ...steps.map((step, index) => `  ${index + 1}. ${step}`)];
}

function printFindings(findings: readonly Finding[], isOneFile: boolean): void {
  const describe = (finding: Finding): string[] => {
    const line = `- ${asSentences(finding)}`;
    const hasExamples = !isOneFile && (isFault(finding) || finding.severity === "iconless") && finding.files.length > 0;
    return hasExamples ? [line, `    ${examplesOf(finding.files)}`] : [line];
  };
  const faults = findings.filter(isFault);
  printSection("Problems that the commands below should fix:", faults.filter(({ fix }) => fix).flatMap(describe));
  printSection("Problems that the doctor has no command for:", faults.filter(({ fix }) => !fix).flatMap(describe));
  printSection("Notes:", findings.filter((finding) => !isFault(finding)).flatMap(describe));
}

function printSection(heading: string, lines: readonly string[]): void {
  if (lines.length > 0) print("", heading, ...lines);
}

function examplesOf(files: readonly string[]): string {
  const noun = files[0]!.endsWith("/") ? "folder" : "ROM";
  const more = files.length > EXAMPLE_COUNT ? ", ..." : "";
  return `${counted(files.length, noun)}: ${files.slice(0, EXAMPLE_COUNT).join(", ")}${more}`;
}

function outlook({ findings, roms }: Diagnosis, isOneFile: boolean): string {
  const { fine, fixable, unfixable, iconless } = roms;
  const hopeful = fine + fixable;
  const total = hopeful + unfixable + iconless;
  if (isOneFile && hopeful === 0) return "This file will get no icon.";
  if (total === 0) return "No Nintendo DS ROM was found in this folder.";
  if (hopeful === 0) return total === 1 ? "The ROM will get no icon." : `None of the ${total} ROMs will get an icon.`;

  const remedy = findings.some(({ isFixedInDialog }) => isFixedInDialog) ? "done that" : "run that";
  const shouldGet = fixable > 0 ? `should get an icon once you have ${remedy}` : "should get an icon";
  if (total === 1) return `The ROM ${shouldGet}.`;
  if (hopeful === total) return `All ${total} ROMs ${shouldGet}.`;
  const share = `${hopeful} of ${total} ROMs ${shouldGet}`;
  if (unfixable > 0) return `${share}, and ${unfixable + iconless} will not.`;
  return `${share}. The ${iconless === 1 ? "other has" : "others have"} none to show.`;
}
