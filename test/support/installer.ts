import { cpSync, mkdirSync } from "node:fs";
import { call } from "./call.ts";
import { NOT_FOR_NODE, run } from "./run.ts";
import { scratch } from "./scratch.ts";

export const ENTRY = "share/thumbnailers/nds-icon-thumbnailer.thumbnailer";
export const RECORD = "lib/nds-thumb/install.json";

/** A home, a prefix in it, and a copy of the build that has no native program. PATH has no tool. */
export function setUp() {
  const [home, copy] = [scratch(), scratch()];
  const filter = (path) => !NOT_FOR_NODE.test(path);
  for (const name of ["bin", "dist", "data"]) cpSync(name, `${copy}/${name}`, { recursive: true, filter });
  const [prefix, program] = [`${home}/my prefix`, `${copy}/dist/nds-thumb.cjs`];
  mkdirSync(`${prefix}/lib`, { recursive: true });
  const command = (args, env = {}) => call(home, args, { env: { PATH: copy, ...env }, program });
  const inPrefix = (action, env?) => command([action, "--prefix", prefix], env);
  /** In a process of its own, with a script loaded first. */
  const commandWith = (preload, args, env = {}) =>
    run(home, [process.execPath, "--require", preload, program, ...args], { env: { PATH: copy, ...env } });
  return { home, copy, prefix, command, inPrefix, commandWith };
}
