/** What `install` and `uninstall` share: the place that the options name, and who may change it. */
import { type Account, ownAccount, ownerOf } from "../../install/account.ts";
import { needsRoot, prefixTarget, type Target, userTarget } from "../../install/target.ts";
import type { Env } from "../../system/names.ts";
import { isRoot, sudoOrDoas } from "../../system/programs.ts";
import { printInPassing } from "../terminal.ts";

export interface PlaceOptions {
  readonly user?: boolean;
  readonly prefix?: string;
}

/** Null if the options name no place. */
export function namedTarget({ user, prefix }: PlaceOptions, person: Account): Target | null {
  if (user) return userTarget(person.env);
  return prefix === undefined ? null : prefixTarget(prefix, person.env);
}

/** Root leaves a user's folder to that user, and a user needs root for root's. Says so if a password may be asked. */
export function writerOf(target: Target, person: Account, env: Env): Account {
  if (target.kind === "user") return person;
  if (isRoot()) return ownerOf(target.destdir + target.prefix, env);
  if (!needsRoot(target)) return ownAccount(env);
  const sudo = sudoOrDoas(env);
  if (sudo) printInPassing(`Using ${sudo} to change ${target.prefix}.`);
  return { uid: 0, gid: 0, env };
}

/** Why the writer's step could not be started. It follows the name of the prefix. */
export function whyNoRights(env: Env): string {
  if (isRoot()) return "belongs to a user who cannot run this copy of nds-thumb";
  const sudo = sudoOrDoas(env);
  return sudo ? `needs root, and ${sudo} did not give it` : "needs root, and there is no sudo or doas";
}
