import { existsSync } from "node:fs";
import { findProgram } from "../system/find-program.ts";
import { type Env, glibUri, toBytes } from "../system/names.ts";
import { outputOf } from "../system/programs.ts";

export const PATHS_A_CALL = 200;

export function hasGio(env: Env): boolean {
  return findProgram("gio", env.PATH) !== null;
}

/** One of GLib's attributes, by path. It is empty where a file has none, and missing where gio gave no answer. */
export function askGio(attribute: string, paths: readonly string[], env: Env): Map<string, string> {
  const answers: [path: string, value: string][] = [];
  for (let at = 0; at < paths.length; at += PATHS_A_CALL) {
    answers.push(...askOnce(attribute, paths.slice(at, at + PATHS_A_CALL), env));
  }
  return new Map(answers);
}

function askOnce(attribute: string, paths: readonly string[], env: Env): [path: string, value: string][] {
  if (paths.length === 0) return [];
  // Without this variable, as under sudo, GLib would make ~/.cache.
  const gioEnv = { XDG_RUNTIME_DIR: "/dev/null", ...env };
  const output = outputOf("gio", ["info", "-a", attribute, ...paths.map(glibUri)], gioEnv) ?? "";
  // A file's part starts with its URI. On a share that is not the one we gave, so only the order tells whose it is.
  const parts = output.split(/^uri: /m).slice(1);
  if (parts.length === paths.length) return paths.map((path, index) => [path, valueIn(parts[index]!, attribute)]);

  // One file that has gone spoils the whole answer.
  const remaining = paths.filter((path) => existsSync(toBytes(path)));
  return remaining.length < paths.length ? askOnce(attribute, remaining, env) : [];
}

function valueIn(part: string, attribute: string): string {
  const label = `  ${attribute}: `;
  const line = part.split("\n").findLast((each) => each.startsWith(label));
  return line?.slice(label.length) ?? "";
}
