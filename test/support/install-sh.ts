import { symlinkSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { findProgram } from "../../src/system/find-program.ts";
import { run } from "./run.ts";
import { scratch } from "./scratch.ts";

const BASICS = "sh awk cat df dirname env grep id mkdir readlink sed stat tr";

/** Runs install.sh with these programs on PATH, beside the basic ones. */
export function installSh(home, args, programs = {}, env = {}) {
  const PATH = scratch();
  for (const name of BASICS.split(" ")) symlinkSync(findProgram(name, process.env.PATH), `${PATH}/${name}`);
  for (const [name, line] of Object.entries(programs))
    writeFileSync(`${PATH}/${name}`, `#!/bin/sh\n${line}`, { mode: 0o755 });
  return run(home, ["sh", resolve("install.sh"), ...args], { env: { PATH, ...env } });
}
