/** Choosing the fastest backend that works, by really running each on the sample ROM. */
import { existsSync } from "node:fs";
import { hiddenFromSandbox, openSandbox } from "../file-managers/sandbox.ts";
import { tryThumbnailer } from "../file-managers/trial.ts";
import { commandOf, escapeCodes } from "../freedesktop/thumbnailer-entry.ts";
import type { Env } from "../system/names.ts";
import { ASSETS, readAsset } from "./assets.ts";
import { type Backend, isScript } from "./backends.ts";
import type { Target } from "./target.ts";

/** `required`: the file manager in use has a sandbox. `preferred`: that is not known, but it may have one. */
export type SandboxNeed = "required" | "preferred" | "none";

/** Why a backend was not taken. */
export type Rejection =
  | { readonly kind: "outside-sandbox" }
  | { readonly kind: "failed"; readonly description: string; readonly complaint: string };

export interface Trial {
  readonly backend: Backend | null;
  readonly triedInSandbox: boolean;
  /** One for each backend before it. */
  readonly rejections: readonly Rejection[];
}

/** The files of the install must be in place. */
export function chooseBackend(backends: readonly Backend[], target: Target, need: SandboxNeed, env: Env): Trial {
  if (need !== "none") {
    const trial = chooseForSandbox(backends, target, env);
    if (trial.backend || need === "required") return trial;
  }
  const programs = backends.filter((backend) => isCandidate(backend, "none"));
  return { ...firstThatWorks(programs, (backend) => failureOf(backend, target, null)), triedInSandbox: false };
}

/** Not every file manager can run the script, so it is only for those that may need it. */
export function isCandidate({ exec }: Backend, need: SandboxNeed): boolean {
  return need !== "none" || !isScript(exec);
}

export function isOutsideSandbox({ exec }: Backend, env: Env): boolean {
  return hiddenFromSandbox(commandOf(exec), env) !== undefined;
}

function chooseForSandbox(backends: readonly Backend[], target: Target, env: Env): Trial {
  // Where bubblewrap cannot be started from here, as under Ubuntu's AppArmor, the paths have to tell.
  const sandbox = openSandbox(env).command;
  const found = firstThatWorks(backends, (backend) =>
    isOutsideSandbox(backend, env) ? { kind: "outside-sandbox" } : failureOf(backend, target, sandbox),
  );
  return { ...found, triedInSandbox: sandbox !== null };
}

function firstThatWorks(
  backends: readonly Backend[],
  reject: (backend: Backend) => Rejection | null,
): Pick<Trial, "backend" | "rejections"> {
  const rejections: Rejection[] = [];
  for (const backend of backends) {
    const rejection = reject(backend);
    if (!rejection) return { backend, rejections };
    rejections.push(rejection);
  }
  return { backend: null, rejections };
}

function failureOf(
  { description, exec, isOnHost }: Backend,
  target: Target,
  sandbox: readonly string[] | null,
): Rejection | null {
  if (isOnHost) return null;
  const stagedExec = exec.map((word) => inStagingFolder(word, target));
  const complaint = tryThumbnailer(stagedExec, readAsset(ASSETS.sample), sandbox);
  return complaint ? { kind: "failed", description, complaint } : null;
}

/** With DESTDIR, the install's files are not yet where the entry says. */
function inStagingFolder(word: string, { destdir }: Target): string {
  const [path] = commandOf([word]);
  const isStaged = word.startsWith("/") && existsSync(destdir + path);
  return isStaged ? escapeCodes(destdir) + word : word;
}
