/** `nds-thumb uninstall`: from where, and the steps in their order. It changes no file itself. */
import { type Account, personOf } from "../../install/account.ts";
import { backgroundDrawn, backgroundInUse } from "../../install/background.ts";
import { removalCommand, runningCommand, whereIs } from "../../install/commands.ts";
import { findInstalls, type Install, isAt, isRunning, usualTargets } from "../../install/installs.ts";
import type { Removal } from "../../install/remove.ts";
import type { Target } from "../../install/target.ts";
import type { Env } from "../../system/names.ts";
import { print, say } from "../terminal.ts";
import { namedTarget, type PlaceOptions, whyNoRights, writerOf } from "./place.ts";
import { runAs } from "./steps.ts";

export function uninstall(options: PlaceOptions, env: Env): boolean {
  const person = personOf(env);
  const named = namedTarget(options, person);
  const installs = findInstalls(person.env, named ? [named] : []);
  const targets = named ? [named] : defaultTargets(installs, person.env);
  const isGoing = (install: Install): boolean => targets.some((target) => isAt(install, target));
  const going = installs.filter(isGoing);
  const staying = installs.filter((install) => !isGoing(install));

  // These come first, because they need this program's own files, which may be about to go.
  const tidied = going.length === 0 || env.DESTDIR ? [] : tidyAs(person, installs, staying);
  const current = going.some(isRunning) ? null : runningCommand(person.env, installs);
  const remaining = describeRemaining(staying, current, person.env);
  const removals = going.map(({ target }) => removeAsOwner(target, person, env));

  const reports = removals.map(({ report }) => report).filter(Boolean);
  const lines = [...tidied, ...reports];
  if (going.length === 0) lines.push(describeNothingRemoved(targets, staying));
  // install.sh may remove more than one, and names what remains after the last.
  if (!env.DESTDIR && !env.NDS_THUMB_FROM_SCRIPT) lines.push(...remaining);
  for (const { errors } of removals) errors.forEach(say);
  print(...lines);
  return removals.every(({ succeeded }) => succeeded);
}

/** The install that this program is part of; else both usual places. */
function defaultTargets(installs: readonly Install[], env: Env): Target[] {
  const own = installs.find((install) => install.record !== null && isRunning(install));
  return own ? [own.target] : usualTargets(env);
}

function tidyAs(person: Account, installs: readonly Install[], staying: readonly Install[]): string[] {
  const drawnOn = backgroundDrawn(installs, person.env);
  const isAnyLeft = staying.some(({ entry }) => entry !== null);
  return runAs(person, "tidy", { drawnOn, background: isAnyLeft ? backgroundInUse(staying) : null }) ?? [];
}

function removeAsOwner(target: Target, person: Account, env: Env): Removal {
  const removal = runAs(writerOf(target, person, env), "remove", { target });
  if (removal) return removal;
  return { succeeded: false, report: "", errors: [`${target.destdir}${target.prefix}: ${whyNoRights(env)}`] };
}

function describeNothingRemoved(targets: readonly Target[], staying: readonly Install[]): string {
  const places = targets.map(({ destdir, prefix }) => destdir + prefix).join(" or ");
  return staying.length > 0 ? `There is nothing to remove in ${places}.` : `nds-thumb is not installed in ${places}.`;
}

function describeRemaining(staying: readonly Install[], current: string | null, env: Env): string[] {
  // The commands may need this copy, so it is named last.
  const inOrder = [...staying.filter((install) => !isRunning(install)), ...staying.filter(isRunning)];
  return inOrder.map((install) => {
    const command = removalCommand(install, current, env);
    return `nds-thumb is still installed ${whereIs(install)}. To remove it, run: ${command}`;
  });
}
