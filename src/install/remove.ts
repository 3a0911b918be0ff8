import { spawnSync } from "node:child_process";
import type { Env } from "../system/names.ts";
import { ASSETS, readAsset } from "./assets.ts";
import { readRecord, writeRecord } from "./record.ts";
import type { Target } from "./target.ts";

export interface Removal {
  readonly succeeded: boolean;
  /** Empty unless an install was removed whole. */
  readonly report: string;
  readonly errors: readonly string[];
}

/** The remove step, run as the owner of the target. */
export function remove({ target }: { target: Target }, env: Env): Removal {
  const record = readRecord(target);
  // data/remove.sh refuses a record that names another prefix.
  if (record?.hasMoved) writeRecord(target, record);
  return removeAllBut([], target, env);
}

/** Runs data/remove.sh. If any file is to be kept, the record stays too. */
export function removeAllBut(keep: readonly string[], { prefix, data, destdir }: Target, env: Env): Removal {
  const script = readAsset(ASSETS.remover).toString();
  const args = ["-c", script, "nds-thumb", prefix, data, destdir, ...keep];
  const { status, stdout, stderr } = spawnSync("/bin/sh", args, { env, encoding: "utf8" });
  const lines = stderr.split("\n").filter(Boolean);
  const errors = lines.map((line) => line.replace(/^nds-thumb: /, ""));
  return { succeeded: status === 0, report: stdout.trim(), errors };
}
