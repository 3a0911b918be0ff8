/** `nds-thumb install` and `nds-thumb uninstall`: where to, and the steps in their order. It changes no file itself. */
import { existsSync } from "node:fs";
import { readEntry } from "../freedesktop/thumbnailer-entry.ts";
import { type Account, ownAccount, ownerOf, personOf } from "../install/account.ts";
import type { Choices } from "../install/choices.ts";
import type { Plan } from "../install/plan.ts";
import { readRecord } from "../install/record.ts";
import {
  isReadOnly,
  likelyTargets,
  needsRoot,
  placesIn,
  prefixTarget,
  systemTarget,
  type Target,
  userTarget,
} from "../install/target.ts";
import { fileError } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { isRoot, sudoOrDoas } from "../system/programs.ts";
import { describeInstall, describeInTheWay } from "./install-report.ts";
import { runAs } from "./installer-steps.ts";
import { print, say } from "./terminal.ts";

export interface PlaceOptions {
  readonly user?: boolean;
  readonly prefix?: string;
}

export function install({ user, prefix, ...given }: PlaceOptions & Choices, env: Env): boolean {
  const person = personOf(env);
  const target = user ? userTarget(person.env) : prefix ? prefixTarget(prefix, env) : systemTarget(env);
  const fallBack = (reason: string): boolean => {
    if (user || prefix !== undefined) throw fileError(target.destdir + target.prefix, reason);
    print(`${target.prefix} ${reason}, so nds-thumb is installed for you alone.`);
    return install({ ...given, user: true }, env);
  };
  if (isReadOnly(target)) return fallBack("is read-only");

  const oldTypes = typesServedBy(target);
  // If the person cannot run root's Node, root goes by the system's settings.
  const plan =
    runAs(person, "plan", { target, given }) ??
    runAs(ownAccount({ PATH: env.PATH, HOME: "/root" }), "plan", { target, given })!;
  const written = runAs(user ? person : writerOf(target, env), "write", { target, plan });
  if (!written) return fallBack(whyNoRights(env));
  if ("inTheWay" in written) {
    describeInTheWay(target, written.inTheWay).forEach(say);
    return false;
  }
  for (const warning of written.warnings) say(`warning: ${warning}`);
  print(...describeInstall(target, plan, written, person.env));
  if (!target.destdir) tidyUp(person, target, oldTypes, plan);
  return true;
}

export function uninstall({ user, prefix }: PlaceOptions, env: Env): boolean {
  const person = personOf(env);
  const targets = user ? [userTarget(person.env)] : prefix ? [prefixTarget(prefix, env)] : likelyTargets(person.env);
  const results = targets.filter(hasTraces).map((target) => {
    // First, because a child could not start once this program's own files are gone.
    if (!target.destdir) tidyUp(person, target, typesServedBy(target), null);
    const removal = runAs(user ? person : writerOf(target, env), "remove", { target });
    if (!removal) throw fileError(target.destdir + target.prefix, whyNoRights(env));
    removal.errors.forEach(say);
    if (removal.report) print(removal.report);
    return removal;
  });
  const succeeded = results.every((removal) => removal.succeeded);
  if (succeeded && !results.some(({ report }) => report)) {
    print(`nds-thumb is not installed in ${targets.map(({ destdir, prefix }) => destdir + prefix).join(" or ")}.`);
  }
  return succeeded;
}

function hasTraces(target: Target): boolean {
  const { lib, entry, native } = placesIn(target);
  return [lib, entry, native].some((path) => existsSync(target.destdir + path));
}

function typesServedBy(target: Target): readonly string[] {
  return readEntry(placesIn({ ...target, data: readRecord(target)?.data ?? target.data }).entry).types;
}

/** Root leaves a user's folder to that user, and a user needs root for root's. */
function writerOf(target: Target, env: Env): Account {
  if (isRoot()) return ownerOf(target.destdir + target.prefix, env);
  if (!needsRoot(target)) return ownAccount(env);
  if (sudoOrDoas(env)) print(`Using ${sudoOrDoas(env)} to change ${target.prefix}.`);
  return { uid: 0, gid: 0, env };
}

function whyNoRights(env: Env): string {
  if (isRoot()) return "belongs to a user who cannot run this copy of nds-thumb";
  return `needs root, and ${sudoOrDoas(env) ? `${sudoOrDoas(env)} did not give it` : "there is no sudo or doas"}`;
}

function tidyUp(person: Account, target: Target, oldTypes: readonly string[], plan: Plan | null): void {
  const rest = "Your own account cannot run this Node. To finish, run without root: nds-thumb cache --clear-failures";
  print(...(runAs(person, "tidy", { target, oldTypes, plan }) ?? (plan ? [rest] : [])));
}
