import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { resolve } from "node:path";
import { expect, inject } from "vitest";
import { raw, scratch } from "./scratch.ts";

export const CLI = [process.execPath, resolve("bin/nds-thumb")];
export const NATIVE = resolve("dist/nds-thumbnailer");
export const NOT_FOR_NODE = /nds-thumbnailer$|standalone|release|types/;
const NOBODY = 65534;

/** Stands in for `/`. It is root's, holds nothing, and not even root can make it. */
export const EMPTY_SYSTEM = "/proc/no-system";

/** Only the desktop tests, on their throwaway layer, see the real /usr/local and the rest of the system. */
export const TEST_ENV = inject("isThrowawaySystem")
  ? { PATH: "/usr/local/bin:/usr/bin:/bin" }
  : { PATH: inject("toolFolder"), NDS_THUMB_TEST_ROOT: EMPTY_SYSTEM };

export interface Options {
  env?: Record<string, string | undefined>;
  input?: Uint8Array;
  /** Shell code around the command, which is `"$@"` there. */
  shell?: string;
  uid?: number;
}

/** Runs a command in `folder`, which is its home too. A shell passes the words, so they need not be UTF-8. */
export function run(folder: string, command: readonly string[], options: Options = {}) {
  const words = command.map((word) => `'${raw(word).toString("latin1").replaceAll("'", "'\\''")}'`).join(" ");
  const octal = [...words].map((each) => `\\${each.charCodeAt(0).toString(8).padStart(3, "0")}`).join("");
  const { status, signal, stdout, stderr, error } = spawnSync(
    "/bin/sh",
    ["-c", `eval "set -- $(printf '${octal}')"\n${options.shell ?? 'exec "$@"'}`],
    {
      cwd: folder,
      env: { ...TEST_ENV, HOME: folder, TMPDIR: process.env.TMPDIR, ...options.env },
      input: options.input ?? "",
      uid: options.uid,
      gid: options.uid,
      timeout: inject("commandTimeout") ?? 300_000,
      maxBuffer: 2 ** 28,
    },
  );
  // A command may well end before it has read all its input.
  if (error && error.code !== "EPIPE") throw error;
  return { status: status ?? signal, bytes: stdout, stdout: stdout.toString(), stderr: stderr.toString() };
}

export function cli(folder: string, args: readonly string[], options?: Options) {
  return run(folder, [...CLI, ...args], options);
}

/** The command with a script of test/support loaded first. */
export function cliWith(preload: string): string[] {
  return [process.execPath, "--require", resolve("test/support", preload), CLI[1]];
}

/** Runs a program without root's rights. Nobody can be sure to reach Node or the checkout, hence the copy. */
export function unprivileged(folder: string, program: readonly string[], args: readonly string[], env = {}) {
  if (process.getuid() !== 0) return run(folder, [...program, ...args], { env });
  const copy = scratch();
  if (program[0] === NATIVE) {
    cpSync(NATIVE, `${copy}/program`);
    return run(folder, [`${copy}/program`, ...args], { uid: NOBODY, env });
  }
  cpSync("data", `${copy}/data`, { recursive: true });
  cpSync("dist", `${copy}/dist`, { recursive: true, filter: (path) => !NOT_FOR_NODE.test(path) });
  const drop = `process.setgroups([]); process.setgid(${NOBODY}); process.setuid(${NOBODY}); require(process.argv[1])`;
  return run(folder, [process.execPath, "-e", drop, `${copy}/dist/nds-thumb.cjs`, ...args], { env });
}

export function expectSuccess(result: ReturnType<typeof run>) {
  expect(result.status, result.stdout + result.stderr).toBe(0);
  return result;
}

/** Exit 1, with just one line: the program, the file and the cause. */
export function expectFailure(result: ReturnType<typeof run>, file: string, cause: string | RegExp) {
  expect(result.stderr).toMatch(/^nds-thumb(nailer)?: [^\n]+\n$/);
  expect(result.stderr).toContain(`: ${file}: `);
  expect(result.stderr).toMatch(cause);
  expect(result.status).toBe(1);
}
