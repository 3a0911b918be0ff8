/** `nds-thumb doctor` */
import { relative } from "node:path";
import { examineFile, examineFolder, examineSetUp } from "../doctor/diagnose.ts";
import type { Link } from "../doctor/problem.ts";
import { inspectDesktop } from "../doctor/desktop.ts";
import { isFolder } from "../input/walk.ts";
import { becomeInvoker } from "../install/account.ts";
import { onFile } from "../system/failure.ts";
import { absolutePath, type Env, toPath } from "../system/names.ts";
import { counted, print } from "./terminal.ts";

export interface DoctorOptions {
  readonly fileManager?: string;
}

const MARKS = { ok: "ok", note: "note", broken: "BROKEN" } as const;

export function doctor(input: string | undefined, options: DoctorOptions, ownEnv: Env): boolean {
  const env = becomeInvoker(ownEnv);
  const path = input === undefined ? null : onFile(input, () => absolutePath(toPath(input), env));
  const desktop = inspectDesktop(options.fileManager, env);
  const { manager } = desktop;
  print(manager ? `Checking for ${manager.name}.` : "The file manager is unknown; name yours with --file-manager.");

  let faults = 0;
  const line = (mark: string, name: string, text: string): void => print(`${mark.padEnd(7)}${name.padEnd(9)}${text}`);
  const show = ([name, { state, text, fix }]: Link): void => {
    line(MARKS[state], name, text);
    if (fix) line("", "run:", fix);
    if (state === "broken") faults++;
  };

  if (path === null || !isFolder(path)) {
    for (const link of examineFile(path, desktop)) show(link);
  } else {
    for (const link of examineSetUp(null, desktop)) show(link);
    const { total, groups } = examineFolder(path, desktop);
    const without = new Set(groups.flatMap(({ paths }) => paths)).size;
    print(
      `${faults > 0 ? "Even with that mended, " : ""}${without} of ${counted(total, "ROM")} in ${path} will get no icon.`,
    );
    for (const { link, paths } of groups) {
      show(link);
      for (const each of paths) line("", "", `- ${relative(path, each)}`);
    }
  }
  print(
    faults === 0
      ? "Nothing is broken. If icons are still missing, restart the file manager."
      : `${counted(faults, "broken link")}. Close the file manager before mending, as some save their settings when they end.`,
  );
  return faults === 0;
}
