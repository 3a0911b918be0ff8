/** The links from a MIME type to a program that draws. */
import { constants, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { hiddenFromSandbox, openSandbox } from "../file-managers/sandbox.ts";
import { tryThumbnailer } from "../file-managers/trial.ts";
import { commandOf, type Entry, isOurs, isRunnable } from "../freedesktop/entry.ts";
import { ASSETS, readAsset } from "../install/assets.ts";
import { isScript } from "../install/ways.ts";
import { orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import { canAccess, packageCommand, shellQuote } from "../system/programs.ts";
import { broken, type Finding, type Link, note, ok } from "./problem.ts";
import type { Desktop } from "./desktop.ts";

/** At 0, each keeps namespaces from every program. AppArmor's switch is not among them: it has exceptions. */
const NAMESPACE_SWITCHES = [
  "kernel/unprivileged_userns_clone",
  ...["user", "mnt", "pid", "net", "ipc", "uts"].map((kind) => `user/max_${kind}_namespaces`),
];

export function* thumbnailerLinks(type: string, desktop: Desktop): Generator<Link> {
  const entries = desktop.entries.filter(({ types }) => types.includes(type));
  yield ["entry", checkEntry(entries, desktop)];
  const ours = entries.find(isOurs);
  if (!ours) return;
  const program = checkProgram(ours, desktop);
  yield ["program", program];
  if (program.state === "ok" && desktop.manager?.isSandboxed(desktop.env) !== false)
    yield ["sandbox", checkSandbox(ours, desktop)];
}

function checkEntry(entries: readonly Entry[], { reinstall, manager, env }: Desktop): Finding {
  const [ours, ...ourOthers] = entries.filter(isOurs);
  if (!ours) {
    return broken(
      `nds-thumb is not registered for this type${entries[0] ? `; ${entries[0].path} is used` : ""}`,
      reinstall(),
    );
  }
  const unranked = manager?.picks === "unranked";
  const rivals = (unranked ? entries : entries.slice(0, entries.indexOf(ours))).filter(
    (entry) => !isOurs(entry) && (manager?.picks !== "by-rank-if-runnable" || isRunnable(entry, env)),
  );
  if (rivals.length > 0) {
    const paths = rivals.map(({ path }) => path).join(" and ");
    return (unranked ? note : broken)(`${paths} can hide ${ours.path}`, rivals.map(setAside).join(" && "));
  }
  const faster =
    isScript(ours.exec) &&
    ourOthers.find((entry) => !isScript(entry.exec) && !hiddenFromSandbox(commandOf(entry.exec)));
  return faster ? note(`${ours.path} hides the faster ${faster.path}`, reinstall()) : ok(ours.path);
}

function setAside({ path }: Entry): string {
  const sudo = canAccess(dirname(path), constants.W_OK) ? "" : "sudo ";
  return `${sudo}mv --backup=numbered ${shellQuote(path)} ${shellQuote(`${path}.disabled`)}`;
}

function checkProgram({ exec }: Entry, { reinstall, manager, env }: Desktop): Finding {
  const [program = "its program"] = commandOf(exec);
  if (!findProgram(program, env.PATH)) return broken(`${program} is missing or not executable`, reinstall());
  if (isScript(exec) && manager?.readsShellQuotes === false) {
    return broken(`${manager.name} cannot run the script in this entry`, reinstall());
  }
  const complaint = tryThumbnailer(exec, readAsset(ASSETS.sample), null);
  return complaint
    ? broken(`${program} fails on the sample: ${complaint}`, reinstall())
    : ok(`${program} draws the sample`);
}

function checkSandbox({ exec }: Entry, { reinstall, manager, self, env }: Desktop): Finding {
  const fault = (text: string, fix?: string): Finding =>
    manager ? broken(text, fix) : note(`${text}; only a file manager with a sandbox minds`, fix);
  const hidden = hiddenFromSandbox(commandOf(exec));
  if (hidden) return fault(`the sandbox cannot see ${hidden}: it holds only /usr`, reinstall());

  const { command, complaint } = openSandbox(env);
  if (command) {
    const failure = tryThumbnailer(exec, readAsset(ASSETS.sample), command);
    return failure
      ? fault(`it fails in the sandbox: ${failure}`, reinstall())
      : ok("it draws the sample inside bubblewrap too");
  }
  if (complaint === null) return fault("bubblewrap is not installed", packageCommand("bubblewrap", env));
  const instead = `"${self} cache FOLDER" gives icons without it`;
  // Files in /proc claim to be empty, which rules out readSmallFile.
  if (NAMESPACE_SWITCHES.some((name) => orNull(() => readFileSync(`/proc/sys/${name}`, "utf8").trim()) === "0")) {
    return fault(`bubblewrap itself is blocked: this system allows no namespaces; ${instead}`);
  }
  return note(
    `not checked: bubblewrap does not start from here (${complaint}), but the file manager may have leave to run it, ` +
      `as on Ubuntu. To check, open a folder with a new PDF or video: if that gets a thumbnail, the sandbox works`,
  );
}
