import { spawnSync } from "node:child_process";
import type { Env } from "../system/names.ts";
import { ASSETS, readAsset } from "./assets.ts";
import type { Target } from "./target.ts";

export interface Removal {
  readonly succeeded: boolean;
  /** Empty unless an install was removed whole. */
  readonly report: string;
  readonly errors: readonly string[];
}

/** Removes the install, or with `keep` only its other files. */
export function remove({ target, keep = [] }: { target: Target; keep?: string[] }, env: Env): Removal {
  const { prefix, data, destdir } = target;
  const args = ["-c", readAsset(ASSETS.remover).toString(), "nds-thumb", prefix, data, destdir, ...keep];
  const { status, stdout, stderr } = spawnSync("/bin/sh", args, { env, encoding: "utf8" });
  const errors = Array.from(stderr.matchAll(/^(?:nds-thumb: )?(.+)$/gm), ([, text]) => text!);
  return { succeeded: status === 0, report: stdout.trim(), errors };
}
