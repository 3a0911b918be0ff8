/** The plan step, run as the person who typed the command. It reads their desktop, and writes nothing. */
import { detectFileManager, installedFileManagers } from "../file-managers/detect.ts";
import type { FileManager } from "../file-managers/profile.ts";
import { containerName } from "../freedesktop/container.ts";
import { archiveTypes, ROM_TYPES } from "../freedesktop/mime.ts";
import { installedEntries, otherThumbnailerFor } from "../freedesktop/thumbnailer-entry.ts";
import { currentDesktops } from "../freedesktop/xdg.ts";
import type { Env } from "../system/names.ts";
import { type Choices, keptChoices } from "./choices.ts";
import type { SandboxNeed } from "./choose-backend.ts";
import { findInstalls, isAt } from "./installs.ts";
import type { Target } from "./target.ts";

/** Nothing in it says where or what to write, because root takes it from a user's process. */
export interface Plan {
  readonly choices: Choices;
  /** Those of them that come from an earlier install. */
  readonly kept: Choices;
  /** The prefix of that install, if it is not the target's. */
  readonly keptFrom: string | null;
  /** Whether the background is not the user's choice, but ours to hide a checkerboard. */
  readonly hidesCheckerboard: boolean;
  /** Null if the file manager in use is not known. */
  readonly managerName: string | null;
  readonly sandbox: SandboxNeed;
  /** The container from which the install is made for the desktop outside, if there is one. */
  readonly container: string | null;
  /** The archive types that another thumbnailer serves, and that our entry would take from it. */
  readonly leftTo: readonly ServedType[];
}

interface ServedType {
  readonly type: string;
  /** The path of the other thumbnailer's entry. */
  readonly other: string;
}

const NO_DESKTOP = {
  hidesCheckerboard: false,
  managerName: null,
  sandbox: "none",
  container: null,
  leftTo: [],
} as const;

export function plan({ target, given }: { target: Target; given: Choices }, env: Env): Plan {
  const { earlier, keptFrom } = earlierChoices(target, env);
  const kept = keptChoices(earlier, given);
  const choices = { ...kept, ...given };
  // A package is for other machines.
  if (target.destdir) return { choices, kept, keptFrom, ...NO_DESKTOP };

  const manager = detectFileManager(choices.fileManager, env);
  const hidesCheckerboard = manager?.drawsCheckerboard === true && !given.background && isFirstInstall(target, env);
  return {
    choices: hidesCheckerboard ? { ...choices, background: "white" } : choices,
    kept,
    keptFrom,
    hidesCheckerboard,
    managerName: manager?.name ?? null,
    sandbox: sandboxNeed(manager, choices, env),
    container: target.kind === "system" ? null : containerName(env),
    leftTo: typesServedByOthers(choices, env),
  };
}

/** Any later install keeps the look that the user is used to. npm's copy is only the command. */
function isFirstInstall(target: Target, env: Env): boolean {
  return findInstalls(env, [target]).every(({ kind }) => kind === "npm");
}

/** The MIME types that our entry should list. */
export function typesFor(choices: Choices, leftTo: readonly ServedType[]): string[] {
  const leftTypes = leftTo.map(({ type }) => type);
  const archives = archiveTypes(choices.archives).filter((type) => !leftTypes.includes(type));
  return [...ROM_TYPES, ...archives];
}

/** Those of the install that is replaced, or else of the one that the desktop uses. */
export function earlierChoices(target: Target, env: Env): { earlier: Choices; keptFrom: string | null } {
  const installs = findInstalls(env, [target]);
  const replaced = installs.find((install) => isAt(install, target));
  if (replaced?.record) return { earlier: replaced.record.choices, keptFrom: null };
  const [inUse] = installs;
  if (target.destdir || !inUse?.record) return { earlier: {}, keptFrom: null };
  // --force says how to get past the sandbox, which depends on the place.
  const { archives, background, fileManager } = inUse.record.choices;
  return { earlier: { archives, background, fileManager }, keptFrom: inUse.target.prefix };
}

function sandboxNeed(manager: FileManager | null, choices: Choices, env: Env): SandboxNeed {
  if (choices.force) return "none";
  if (!manager) return mayUseSandboxedManager(env) ? "preferred" : "none";
  const isSandboxed = manager.isSandboxed(env);
  if (isSandboxed === null) return "preferred";
  return isSandboxed ? "required" : "none";
}

/** Over SSH or under sudo no desktop is named, and then any installed file manager may be the one in use. */
function mayUseSandboxedManager(env: Env): boolean {
  if (currentDesktops(env).length > 0) return false;
  return installedFileManagers(env).some((manager) => manager.isSandboxed(env) !== false);
}

function typesServedByOthers({ archives }: Choices, env: Env): ServedType[] {
  const entries = installedEntries(env);
  const served: ServedType[] = [];
  for (const type of archiveTypes(archives)) {
    const other = otherThumbnailerFor(type, entries, env);
    if (other) served.push({ type, other: other.path });
  }
  return served;
}
