import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { findProgram } from "../../src/system/find-program.ts";
import { put, scratch } from "./scratch.ts";

export const BREAK_OFF = resolve("test/support/break-off.cjs");

/** A folder for PATH, whose rm and rmdir kill the shell that runs them after the `step`-th call that worked. */
export function killingTools(step: number): string {
  const folder = put(scratch(), { count: "0" });
  for (const name of ["rm", "rmdir"]) {
    const script = `#!/bin/sh
      ${findProgram(name, process.env.PATH)} "$@" || exit
      read -r count < ${folder}/count; echo $((count + 1)) > ${folder}/count
      [ $((count + 1)) != ${step} ] || kill -KILL $PPID`;
    writeFileSync(`${folder}/${name}`, script, { mode: 0o755 });
  }
  return folder;
}
