import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { describeErrno, errnoOf } from "./errno.ts";
import { orNull, withFileName } from "./failure.ts";
import { findProgram } from "./find-program.ts";
import { type Env, printable, toBytes } from "./names.ts";

const TIMEOUT_MS = 20_000;
const OUT_OF_RESOURCES = ["EAGAIN", "ENOMEM", "EMFILE", "ENFILE"];

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

/** Whether a user has started this through sudo or doas. Then PATH and most other variables are not their shell's. */
export function isUnderSudo({ SUDO_UID = "0", DOAS_USER = "root" }: Env): boolean {
  return SUDO_UID !== "0" || DOAS_USER !== "root";
}

/** The name of the program that gives root's rights here, if there is one. */
export function sudoOrDoas(env: Env): string | undefined {
  return ["sudo", "doas"].find((name) => findProgram(name, env.PATH));
}

export function canAccess(path: string, mode: number): boolean {
  return orNull(() => accessSync(toBytes(path), mode)) !== null;
}

/** Whether the folder is there, and this user may make no file in it. */
export function isUnwritable(folder: string): boolean {
  return existsSync(toBytes(folder)) && !canAccess(folder, constants.W_OK | constants.X_OK);
}

/** What a program prints, in English; null if it is missing or fails. */
export function outputOf(name: string, args: readonly string[], env: Env): string | null {
  const program = findProgram(name, env.PATH);
  // glibc 2.36 obeys LANGUAGE even under C.UTF-8.
  const english = { ...env, LC_ALL: "C.UTF-8", LANGUAGE: "" };
  const run = program ? spawnSync(program, args, { env: english, timeout: TIMEOUT_MS }) : null;
  return run?.status === 0 ? run.stdout.toString().trim() : null;
}

/** 6.7 as 607; NaN if the program does not tell. */
export function versionOf(name: string, env: Env): number {
  const [, major, minor] = /(\d+)\.(\d+)/.exec(outputOf(name, ["--version"], env) ?? "") ?? [];
  return 100 * Number(major) + Number(minor);
}

/** Runs a program, and returns what went wrong or null. Throws if the system can start no program at all just now. */
export function errorFromRunning([program = "", ...args]: readonly string[]): string | null {
  const run = spawnSync(program, args, { env: { PATH: "/usr/local/bin:/usr/bin:/bin" }, timeout: TIMEOUT_MS });
  if (OUT_OF_RESOURCES.includes(errnoOf(run.error))) throw withFileName(program, run.error);
  if (run.error) return errnoOf(run.error) === "ETIMEDOUT" ? "no answer in 20 s" : describeErrno(errnoOf(run.error));
  if (run.status === 0) return null;
  return run.stderr.toString().trim().split("\n")[0] || `it ended with ${run.signal ?? `status ${run.status}`}`;
}

/** The command that installs a package here, if we know the package manager. */
export function packageCommand(name: string, env: Env): string | undefined {
  const installers = ["apt install", "rpm-ostree install", "dnf install", "zypper install", "pacman -S", "apk add"];
  const installer = installers.find((command) => findProgram(command.split(" ")[0]!, env.PATH));
  return installer && asRoot(`${installer} ${name}`, env);
}

/** The command as the reader must type it to run it as root. */
export function asRoot(command: string, env: Env): string {
  if (isRoot() && !isUnderSudo(env)) return command;
  if (env.DOAS_USER) return `doas ${command}`;
  return `${sudoOrDoas(env) ?? "sudo"} ${command}`;
}

/** A command that changes the folder which holds `path`, as root if the reader needs root for that. */
export function inFolderOf(path: string, command: string, env: Env): string {
  const folder = dirname(path);
  // Root may write anywhere, so under sudo only the owner tells.
  const mayWrite = isRoot() ? orNull(() => statSync(toBytes(folder)))?.uid !== 0 : canAccess(folder, constants.W_OK);
  return mayWrite ? command : asRoot(command, env);
}

/** One word for a POSIX shell, safe to show on a terminal too. */
export function shellQuote(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", `'\\''`)}'`;
  const octal = (each: string): string => `\\${each.charCodeAt(0).toString(8).padStart(3, "0")}`;
  const format = toBytes(word)
    .toString("latin1")
    .replace(/[^\w ./]/g, octal);
  return `"$(printf '${format}')"`;
}
