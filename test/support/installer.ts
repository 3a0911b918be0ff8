import { cpSync, mkdirSync } from "node:fs";
import { NOT_FOR_NODE, run } from "./run.ts";
import { scratch } from "./scratch.ts";

export const ENTRY = "share/thumbnailers/nds-icon-thumbnailer.thumbnailer";
export const RECORD = "lib/nds-thumb/install.json";

/** A home, a prefix in it, and a copy of the build that has no native program. PATH has no tool. */
export function setUp() {
  const [home, copy] = [scratch(), scratch()];
  const filter = (path) => !NOT_FOR_NODE.test(path);
  for (const name of ["bin", "dist", "data"]) cpSync(name, `${copy}/${name}`, { recursive: true, filter });
  const prefix = `${home}/my prefix`;
  mkdirSync(`${prefix}/lib`, { recursive: true });
  const command = (args, env = {}, node = [process.execPath]) =>
    run(home, [...node, `${copy}/dist/nds-thumb.cjs`, ...args], { env: { PATH: copy, ...env } });
  const inPrefix = (action, ...rest) => command([action, "--prefix", prefix], ...rest);
  return { home, copy, prefix, command, inPrefix };
}
