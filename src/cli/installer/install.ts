/** `nds-thumb install`: where to, and the steps in their order. It changes no file itself. */
import { NdsThumbError } from "../../errors.ts";
import { containerName } from "../../freedesktop/container.ts";
import { type Account, ownAccount, personOf } from "../../install/account.ts";
import { backgroundDrawn, backgroundInUse } from "../../install/background.ts";
import { asOptions, type Choices } from "../../install/choices.ts";
import { commandAt, installPlaceOptions, placeOptions, runningCommand } from "../../install/commands.ts";
import { findInstalls, holdsPackage } from "../../install/installs.ts";
import type { Plan } from "../../install/plan.ts";
import { readRecord } from "../../install/record.ts";
import { isReadOnly, systemTarget, type Target } from "../../install/target.ts";
import { fileError } from "../../system/failure.ts";
import type { Env } from "../../system/names.ts";
import { isRoot, isUnderSudo, shellQuote } from "../../system/programs.ts";
import { print, printInPassing, say } from "../terminal.ts";
import { namedTarget, type PlaceOptions, whyNoRights, writerOf } from "./place.ts";
import { describeInstall, describeInTheWay, whyNotFastest } from "./report.ts";
import { runAs } from "./steps.ts";

/** `refusal` says why the target cannot be changed. Then nothing has been. */
type Outcome = { readonly succeeded: boolean } | { readonly refusal: string };

export function install({ user, prefix, ...given }: PlaceOptions & Choices, env: Env): boolean {
  const person = personOf(env);
  const named = namedTarget({ user, prefix }, person);
  const target = named ?? systemTarget(env);
  const installInHome = (reason: string): boolean => {
    printInPassing(`${reason}, so nds-thumb is installed for you alone.`);
    return install({ ...given, user: true }, env);
  };

  const container = target.destdir ? null : containerName(env);
  if (container && isRoot() && isUnderSudo(env)) {
    // It would also hide which desktop is in use.
    const again = installAgain(named ? placeOptions(named) : [], given, person.env);
    throw new NdsThumbError("io", `sudo is of no use inside ${container}, so nothing was changed. Run: ${again}`);
  }
  if (container && !named) return installInHome(`Inside ${container}, ${target.prefix} is not your desktop's`);

  const outcome = installInto(target, given, person, env);
  if ("succeeded" in outcome) return outcome.succeeded;
  if (named) throw fileError(target.destdir + target.prefix, outcome.refusal);
  // A second install would hide the system's, which may be all that the user meant to upgrade.
  if (findInstalls(person.env).some(({ kind }) => kind === "system" || kind === "package")) {
    const advice = `To install for you alone, run: ${installAgain(["--user"], given, person.env)}`;
    throw fileError(target.prefix, `${outcome.refusal}, so nothing was changed. ${advice}`);
  }
  return installInHome(`${target.prefix} ${outcome.refusal}`);
}

/** The command that the user typed, for another place. install.sh says how it was run, as its build will be gone. */
function installAgain(place: readonly string[], given: Choices, env: Env): string {
  const command = env.NDS_THUMB_FROM_SCRIPT ?? `${runningCommand(env)} install`;
  return [command, ...place, ...asOptions(given)].join(" ");
}

/** Throws if the files that an install would replace belong to a copy that it did not put there. */
function refuseTakenPlace(target: Target, given: Choices, env: Env): void {
  if (holdsPackage(target, env)) {
    const advice = `To install beside it, run: ${installAgain([], given, env)}`;
    throw fileError(target.prefix, `holds the package nds-thumb, so nothing was changed. ${advice}`);
  }
  const linkedTo = readRecord(target)?.linkedTo;
  if (linkedTo) {
    const advice = `To upgrade that, run: ${installAgain(["--prefix", shellQuote(linkedTo)], given, env)}`;
    throw fileError(target.prefix, `holds links to the install in ${linkedTo}, so nothing was changed. ${advice}`);
  }
}

function installInto(target: Target, given: Choices, person: Account, env: Env): Outcome {
  if (isReadOnly(target)) return { refusal: "is read-only" };
  refuseTakenPlace(target, given, person.env);
  // The same command may have been broken off before it had changed every thumbnail.
  const drawnOn = given.background ? null : backgroundDrawn(findInstalls(person.env, [target]), person.env);
  const plan = planAs(person, target, given, env);
  const written = runAs(writerOf(target, person, env), "write", { target, plan });
  if (!written) return { refusal: whyNoRights(env) };
  if ("inTheWay" in written) {
    const again = installAgain(installPlaceOptions(target), given, person.env);
    describeInTheWay(target, written.inTheWay, again).forEach(say);
    return { succeeded: false };
  }

  // With no sandbox or container in the way, only a broken copy leaves no program that works.
  if (!written.backend && plan.sandbox !== "required" && !plan.container) {
    throw fileError(target.destdir + target.prefix, `not registered. ${whyNotFastest(plan, written)}`);
  }

  // The work is finished before anything is printed, because the reader of the output may be gone.
  const advice = target.destdir ? [] : finishAs(person, target, drawnOn, plan);
  for (const warning of written.warnings) say(`warning: ${warning}`);
  print(...describeInstall(target, plan, written), ...advice);
  return { succeeded: true };
}

/** The steps in the person's own folders. Returns what to tell them. */
function finishAs(person: Account, target: Target, drawnOn: string | null, plan: Plan): string[] {
  const tidied = runAs(person, "tidy", { drawnOn, background: backgroundInUse(findInstalls(person.env, [target])) });
  const checked = runAs(person, "check", { target, plan });
  if (tidied && checked) return [...tidied, ...checked];
  const command = `${commandAt(target, person.env)} cache --clear-failures`;
  return [`Your own account cannot run this Node. To finish, run without root: ${command}`];
}

function planAs(person: Account, target: Target, given: Choices, env: Env): Plan {
  const plan = runAs(person, "plan", { target, given });
  if (plan) return plan;
  // The person cannot run root's Node, so root goes by the system's settings.
  const root = ownAccount({ PATH: env.PATH, HOME: "/root" });
  return runAs(root, "plan", { target, given })!;
}
