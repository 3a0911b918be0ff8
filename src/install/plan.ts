/** Step 1 of an install, run as the person who typed the command. It reads their desktop, and writes nothing. */
import { detectFileManager, installedFileManagers } from "../file-managers/detect.ts";
import {
  backgroundIn,
  type ThumbnailerEntry,
  installedEntries,
  isOurs,
  otherThumbnailerFor,
} from "../freedesktop/thumbnailer-entry.ts";
import { archiveTypes, ROM_TYPES } from "../freedesktop/mime.ts";
import { currentDesktops } from "../freedesktop/xdg.ts";
import { orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { chooseBackend, isScript, type SandboxNeed } from "./backends.ts";
import { type Choices, keptChoices } from "./choices.ts";
import { findInstalls, type Install, isAt } from "./installs.ts";
import { placesIn, type Target } from "./target.ts";

/** Nothing in it says where or what to write, because root takes it from a user's process. */
export interface Plan {
  readonly choices: Choices;
  /** Those of them that come from the last install. */
  readonly kept: Choices;
  /** The prefix of that install, if it is not the target's. */
  readonly keptFrom: string | null;
  readonly sandbox: SandboxNeed;
  /** The archive types that another thumbnailer serves, and that our entry would take from it. */
  readonly leftTo: readonly { readonly type: string; readonly other: string }[];
  /** Another entry of ours that works and is faster than the script, which would hide it. */
  readonly fasterEntry: string | null;
}

export function plan({ target, given }: { target: Target; given: Choices }, env: Env): Plan {
  const installs = findInstalls(env, [target]);
  const earlier = earlierInstall(target, installs);
  const kept = keptChoices(earlier?.choices ?? {}, given);
  const keptFrom = earlier?.otherPrefix ?? null;
  const choices = { ...kept, ...given };
  const { background = "none" } = choices;
  // A package is for other machines.
  if (target.destdir) return { choices, kept, keptFrom, sandbox: "none", leftTo: [], fasterEntry: null };

  const entries = orNull(() => installedEntries(env)) ?? [];
  const leftTo = archiveTypes(choices.archives).flatMap((type) => {
    const other = otherThumbnailerFor(type, entries, env);
    return other ? [{ type, other: other.path }] : [];
  });
  const manager = detectFileManager(choices.fileManager, env);
  // Over SSH or under sudo no desktop is named, and then any installed file manager may be the one in use.
  const candidates = manager ? [manager] : currentDesktops(env).length === 0 ? installedFileManagers(env) : [];
  const hasSandbox = !choices.force && candidates.some((each) => each.isSandboxed(env));
  const sandbox = !hasSandbox ? "none" : manager ? "required" : "preferred";

  const doesAsMuch = ({ exec, types }: ThumbnailerEntry): boolean =>
    !isScript(exec) &&
    backgroundIn(exec) === background &&
    typesFor({ choices, leftTo }).every((type) => types.includes(type));
  const lower = entries
    .filter((entry) => isOurs(entry) && entry.path !== placesIn(target).entry && entry.path.startsWith("/usr/"))
    .filter(doesAsMuch)
    .map(({ path, exec }) => ({ description: path, exec }));
  const faster = lower.length > 0 ? chooseBackend(lower, target, "required", env).backend : null;
  return { choices, kept, keptFrom, sandbox, leftTo, fasterEntry: faster?.description ?? null };
}

/** The install whose choices are kept: the one that is replaced, or else the one that the desktop uses. */
function earlierInstall(
  target: Target,
  installs: readonly Install[],
): { choices: Choices; otherPrefix: string | null } | null {
  const replaced = installs.find((install) => isAt(install, target));
  if (replaced?.record) return { choices: replaced.record.choices, otherPrefix: null };
  const [inUse] = installs;
  if (target.destdir || !inUse?.record) return null;
  // The other choices say how to get past the sandbox, which depends on the place.
  const { archives, background } = inUse.record.choices;
  return { choices: { archives, background }, otherPrefix: inUse.target.prefix };
}

export function typesFor({ choices, leftTo }: Pick<Plan, "choices" | "leftTo">): string[] {
  return [...ROM_TYPES, ...archiveTypes(choices.archives).filter((type) => !leftTo.some((left) => left.type === type))];
}
