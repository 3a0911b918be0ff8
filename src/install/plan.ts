/** What the entry should be: which types it takes, how it runs, and whether there should be one at all. */
import { NdsThumbError } from "../errors.ts";
import { installedFileManagers } from "../file-managers/detect.ts";
import type { FileManager } from "../file-managers/profile.ts";
import { type Entry, installedEntries, isOurs, rivalFor } from "../freedesktop/entry.ts";
import { type ArchiveChoice, archiveTypes, ROM_TYPES } from "../freedesktop/mime.ts";
import { about, orNull } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { placesIn, type Target } from "./target.ts";
import { type Choice, chooseWay, entryFor, isScript, listWays, type SandboxNeed } from "./backends.ts";

/** What the user asked for, and what their desktop already has. */
export interface Wishes {
  readonly archives: ArchiveChoice;
  readonly sandbox: SandboxNeed;
  readonly types: readonly string[];
  /** The types that another thumbnailer serves, and that our entry would take from it. */
  readonly leftTo: readonly { readonly type: string; readonly rival: string }[];
  /** Our other entries, which the new one would hide. */
  readonly lower: readonly Entry[];
}

export interface EntryChoice extends Choice {
  /** Null if the entry is to be left out. */
  readonly content: string | null;
  /** An entry of ours that does the job faster. */
  readonly servedBy?: string;
}

export function gatherWishes(
  target: Target,
  archives: ArchiveChoice,
  manager: FileManager | null,
  force: boolean,
  env: Env,
): Wishes {
  // A package is for other machines.
  const entries = target.destdir ? [] : (orNull(() => installedEntries(env)) ?? []);
  const leftTo = archiveTypes(archives).flatMap((type) => {
    const rival = rivalFor(type, entries, env);
    return rival ? [{ type, rival: rival.path }] : [];
  });
  const types = [...ROM_TYPES, ...archiveTypes(archives).filter((type) => !leftTo.some((left) => left.type === type))];
  const hasSandbox = (manager ? [manager] : installedFileManagers(env)).some((each) => each.isSandboxed(env));
  const sandbox = force || target.destdir || !hasSandbox ? "none" : manager ? "required" : "preferred";
  const lower = entries.filter(
    (entry) => isOurs(entry) && entry.path !== placesIn(target).entry && entry.path.startsWith("/usr/"),
  );
  return { archives, sandbox, types, leftTo, lower };
}

export function chooseEntry(target: Target, hasNative: boolean, wishes: Wishes, env: Env): EntryChoice {
  const choice = chooseWay(listWays(target, hasNative, wishes.archives), target, wishes.sandbox, env);
  if (!choice.way && wishes.sandbox !== "required") {
    throw about(target.destdir + target.prefix, new NdsThumbError("io", `not registered, as ${choice.faults[0]}`));
  }
  const content = choice.way && entryFor(choice.way.exec, wishes.types);
  if (choice.way && !isScript(choice.way.exec)) return { ...choice, content };

  const doesAsMuch = ({ exec, types }: Entry): boolean =>
    !isScript(exec) && wishes.types.every((type) => types.includes(type));
  const others = wishes.lower.filter(doesAsMuch).map(({ path, exec }) => ({ description: path, exec }));
  const faster = others.length > 0 ? chooseWay(others, target, "required", env).way : null;
  return faster ? { ...choice, content: null, servedBy: faster.description } : { ...choice, content };
}
