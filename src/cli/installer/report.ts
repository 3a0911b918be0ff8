/** What an install did, in words. */
import manifest from "../../../package.json" with { type: "json" };
import { filesOfType } from "../../freedesktop/mime.ts";
import { type Backend, isScript } from "../../install/backends.ts";
import { asOptions, unusualChoices } from "../../install/choices.ts";
import type { Plan } from "../../install/plan.ts";
import { placesIn, type Target } from "../../install/target.ts";
import type { Written } from "../../install/write.ts";

/** `again` is the command that repeats the install. */
export function describeInTheWay(target: Target, paths: readonly string[], again: string): string[] {
  const record = target.destdir + placesIn(target).record;
  const lines = paths.map((path) => {
    const cause = path === record ? "the install record is damaged" : "no install record lists it";
    return `${path}: not overwritten: ${cause}`;
  });
  if (lines.length === 1) return [`${lines[0]}. Move it away, or delete it if nds-thumb left it. Then run: ${again}`];
  return [...lines, `Move these files away, or delete them if nds-thumb left them. Then run: ${again}`];
}

export function describeInstall(target: Target, plan: Plan, written: Written): string[] {
  const isOtherVersion = written.replaced !== null && written.replaced !== manifest.version;
  const replacing = isOtherVersion ? `, in place of ${written.replaced}` : "";
  const lines = [`Installed nds-thumb ${manifest.version} in ${target.destdir}${target.prefix}${replacing}.`];

  const kept = asOptions(unusualChoices(plan.kept)).join(" ");
  const source = plan.keptFrom ? `the install in ${plan.keptFrom}` : "the last install";
  if (kept) lines.push(`Kept from ${source}: ${kept}`);

  const { backend } = written;
  if (!backend) return [...lines, `${whyNotFastest(plan, written)}, so file managers will not draw ROM icons.`];
  return [
    ...lines,
    ...describeBackend(backend, plan, written),
    ...describeTrial(plan, written),
    ...describeArchives(backend, plan),
  ];
}

/** Nothing, if it is the native program. */
function describeBackend(backend: Backend, plan: Plan, written: Written): string[] {
  const reason = whyNotFastest(plan, written);
  if (!reason) return [];
  const caution = backend.usesOwnNode ? " If you remove that Node, install again." : "";
  return [`${reason}, so file managers will run ${backend.description}.${caution}`];
}

/** The first half of a sentence. Null if the native program was taken. */
export function whyNotFastest(plan: Plan, { rejections, hasNative }: Written): string | null {
  const failure = rejections.find((rejection) => rejection.kind === "failed");
  if (failure) return `The sample ROM failed with ${failure.description} (${failure.complaint})`;
  if (rejections.length > 0) return describeSandbox(plan);
  if (hasNative) return null;
  if (!plan.container) return "This copy was built without the fast program for this machine";
  if (plan.sandbox === "required") return describeSandbox(plan);
  return `Inside ${plan.container}, it takes gcc and a static C library to build a program for your desktop`;
}

function describeSandbox({ managerName, sandbox }: Plan): string {
  if (sandbox === "required") return `${managerName} cannot run programs from outside /usr`;
  return `${managerName ?? "Your file manager"} may be unable to run programs from outside /usr`;
}

/** Nothing, if it drew the sample ROM just as the file manager will run it. */
function describeTrial({ sandbox, container }: Plan, { backend, triedInSandbox }: Written): string[] {
  if (backend?.isOnHost) return [`It could not be tried from inside ${container}.`];
  if (sandbox !== "required" || triedInSandbox) return [];
  return ["nds-thumb drew the sample ROM, but the file manager's sandbox could not be tried from here."];
}

function describeArchives({ exec }: Backend, { choices, leftTo }: Plan): string[] {
  const lines: string[] = [];
  if (choices.archives === "all" && isScript(exec)) {
    lines.push("That script reads only zip and gzip, so 7z, rar and others are left out.");
  }
  for (const { type, other } of leftTo)
    lines.push(`Icons for ${filesOfType(type)} are left to another program: ${other}`);
  return [...new Set(lines)];
}
