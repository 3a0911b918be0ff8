/** `nds-thumb doctor`: first what is wrong, then what to run, then what that will achieve. */
import { type Desktop, inspectDesktop } from "../doctor/desktop.ts";
import { diagnose, type Diagnosis } from "../doctor/diagnose.ts";
import type { Fix, Problem } from "../doctor/problem.ts";
import { ARCHIVE_CHOICES } from "../freedesktop/mime.ts";
import { isFolder } from "../input/walk.ts";
import { onFile } from "../system/failure.ts";
import { absolutePath, type Env, toPath } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";
import { counted, print } from "./terminal.ts";

export interface DoctorOptions {
  readonly fileManager?: string;
}

const EXAMPLE_COUNT = 3;

export function doctor(input: string | undefined, options: DoctorOptions, env: Env): boolean {
  const path = input === undefined ? null : onFile(input, () => absolutePath(toPath(input), env));
  const desktop = inspectDesktop(options.fileManager, env);
  const manager = desktop.manager?.name ?? "the file manager";
  print(`Checking ${input ?? "a sample ROM"} for ${desktop.manager?.name ?? "an unknown file manager"}.`);

  const diagnosis = diagnose(path, desktop);
  const problems = [...diagnosis.problems.values()];
  const faults = problems.filter(({ isNote }) => !isNote);
  const isOneFile = path === null || !isFolder(path);
  const describe = ({ text, files, isNote }: Problem & { files: string[] }): string[] => [
    `- ${text.replace(/^(?!nds-thumb|tumbler|bubblewrap)./, (first) => first.toUpperCase())}.`,
    ...(isOneFile || isNote || files.length === 0 ? [] : [`    ${examplesOf(files)}`]),
  ];
  const commands = commandsFor(
    faults.flatMap(({ fix }) => fix ?? []),
    path,
    desktop,
  );

  section("Problems that the commands below will fix:", faults.filter(({ fix }) => fix).flatMap(describe));
  section("Problems that the doctor has no command for:", faults.filter(({ fix }) => !fix).flatMap(describe));
  section("Notes:", problems.filter(({ isNote }) => isNote).flatMap(describe));
  // Some file managers save their settings when they end, which would undo a fix.
  section(
    `Close ${manager}, then run:`,
    commands.map((command) => `  ${command}`),
  );
  if (path !== null) print("", outlook(diagnosis, isOneFile));
  if (faults.length === 0) print(`Nothing is wrong. If icons are still missing, restart ${manager}.`);
  return faults.length === 0;
}

function section(heading: string, lines: readonly string[]): void {
  if (lines.length > 0) print("", heading, ...lines);
}

function examplesOf(files: readonly string[]): string {
  const noun = files[0]!.endsWith("/") ? "folder" : "ROM";
  const more = files.length > EXAMPLE_COUNT ? ", ..." : "";
  return `${counted(files.length, noun)}: ${files.slice(0, EXAMPLE_COUNT).join(", ")}${more}`;
}

/** Each once. The install comes after what it depends on, and before `cache`, whose thumbnails it might remove. */
function commandsFor(fixes: readonly Fix[], path: string | null, { installOptions, command }: Desktop): string[] {
  const commands = [...new Set(fixes.flatMap((fix) => (fix.kind === "shell" ? fix.command : [])))];
  const needed = fixes.flatMap((fix) => (fix.kind === "install" ? (fix.archives ?? "none") : []));
  const archives = ARCHIVE_CHOICES.findLast((choice) => needed.includes(choice));
  if (archives) commands.push([command, "install", ...installOptions(archives)].join(" "));
  if (fixes.some(({ kind }) => kind === "cache")) {
    commands.push(`${command} cache ${path === null ? "--clear-failures" : shellQuote(path)}`);
  }
  return commands;
}

function outlook({ roms: { fine, fixable, unfixable } }: Diagnosis, isOneFile: boolean): string {
  const total = fine + fixable + unfixable;
  if (isOneFile && fine + fixable === 0) return "This file will get no icon.";
  if (total === 0) return "No Nintendo DS ROM was found in this folder.";
  const when = fixable > 0 ? " once you have run that" : "";
  if (total === 1) return `The ROM will get ${unfixable > 0 ? "no" : "an"} icon${when}.`;
  if (unfixable === 0) return `All ${total} ROMs will get an icon${when}.`;
  if (unfixable === total) return `None of the ${total} ROMs will get an icon.`;
  return `${total - unfixable} of ${total} ROMs will get an icon${when}, and ${unfixable} will not.`;
}
