/** Fetches the compilers, and runs them on the Node 24 that they need. */
import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { ASSETS } from "../src/install/assets.ts";

export const STANDALONE = "dist/nds-thumb-standalone";
export const TOOLS = resolve("packaging/tools/node_modules");
export const NODE_PACKAGE = `${TOOLS}/node-linux-${process.arch}`;
const NODE = `${NODE_PACKAGE}/bin/node`;

/** Quiet unless it fails. */
export function run(program: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): void {
  const { status, error, stdout, stderr } = spawnSync(program, args, { env: { ...process.env, ...env } });
  if (status === 0) return;
  if (!error) process.stderr.write(Buffer.concat([stdout, stderr]));
  throw new Error(error ? `${program} cannot be run` : "a tool failed, as shown above");
}

export function fetchTools(): void {
  const fetchedAt = statSync(`${TOOLS}/.package-lock.json`, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (fetchedAt < statSync("packaging/tools/package-lock.json").mtimeMs) {
    // This keeps to the lock as well, but `npm ci` refuses one that lacks scriptc's packages for other platforms.
    const options = ["--no-save", "--include=optional", "--ignore-scripts", "--no-audit", "--loglevel=error"];
    run("npm", ["install", "--prefix", "packaging/tools", ...options]);
  }
  if (!existsSync(NODE)) throw new Error(`its compiler has no Node 24 for ${process.platform} on ${process.arch}`);
}

export function runOnNode24(args: readonly string[], env: NodeJS.ProcessEnv = {}): void {
  run(NODE, args, env);
}

/** Hiding a failed step is a known habit of these tools, so whatever they build is run before it is kept. */
export function checkBuilt(program: string, scratch: string): void {
  run(program, [ASSETS.sample, `${scratch}/check.png`]);
  if (!existsSync(`${scratch}/check.png`)) throw new Error("the program that was built writes no picture");
}
