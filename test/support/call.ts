/** Runs a command line in this process, which takes a hundredth of the time of starting Node. */
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { run } from "../../src/cli/run-command-line.ts";
import { CLI, TEST_ENV } from "./run.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

/** As `cli` in run.ts, without a shell. `program` is the file by which the command finds the rest of its package. */
export async function call(folder: string, args: readonly string[], { env = {}, program = CLI[1] } = {}) {
  const written = { 1: [], 2: [] };
  const before = { cwd: process.cwd(), program: process.argv[1], writeSync: fs.writeSync };
  const listeners = SIGNALS.map((signal) => process.listenerCount(signal));
  fs.writeSync = (fd, bytes, ...rest) =>
    fd in written ? (written[fd].push(bytes), bytes.length) : before.writeSync(fd, bytes, ...rest);
  syncBuiltinESMExports();
  process.argv[1] = program;
  process.chdir(folder);
  try {
    const status = await run(args, { ...TEST_ENV, HOME: folder, ...env });
    const [bytes, errors] = [Buffer.concat(written[1]), Buffer.concat(written[2])];
    return { status, bytes, stdout: bytes.toString(), stderr: errors.toString() };
  } finally {
    process.chdir(before.cwd);
    process.argv[1] = before.program;
    fs.writeSync = before.writeSync;
    syncBuiltinESMExports();
    SIGNALS.forEach((signal, index) => {
      for (const added of process.listeners(signal).slice(listeners[index])) process.off(signal, added);
    });
  }
}
