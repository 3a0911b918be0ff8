import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { resolve } from "node:path";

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
