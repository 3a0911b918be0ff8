import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { ASSETS } from "../src/install/assets.ts";
import { run } from "./toolchain.ts";

export const STANDALONE = "dist/nds-thumb-standalone";
export const RELEASE = "dist/release";

/** Runs a build in a scratch folder under dist/. A failure ends in one line that says why. */
export function buildStep(name: string, build: (scratch: string) => void): void {
  mkdirSync("dist", { recursive: true });
  const scratch = resolve(mkdtempSync("dist/.scratch-"));
  try {
    build(scratch);
  } catch (error) {
    console.error(`Cannot build ${name}: ${(error as Error).message.split("\n")[0]}`);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Hiding a failed step is a known habit of these tools, so whatever they build is run before it is kept. */
export function checkBuilt([program = "", ...args]: readonly string[], scratch: string): void {
  run(program, [...args, ASSETS.sample, `${scratch}/check.png`]);
  if (!existsSync(`${scratch}/check.png`)) throw new Error("the program that was built writes no picture");
}
