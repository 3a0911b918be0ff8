/** The links from a MIME type to a program that draws. */
import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import { shellQuote } from "../system/programs.ts";
import { isRoot } from "../install/account.ts";
import { type Entry, isOurs } from "../freedesktop/entry.ts";
import { complaintOf, sandboxCommand, sandboxSees, tryThumbnailer } from "../file-managers/trial.ts";
import { dataHome } from "../freedesktop/xdg.ts";
import { broken, type Finding, note, ok, type Patient, sudoFor } from "./finding.ts";

/** The kernel settings by which distributions keep users from making namespaces: what blocks, and what allows. */
const NAMESPACE_SWITCHES = [
  { name: "kernel.apparmor_restrict_unprivileged_userns", blocks: "1", allows: "0" },
  { name: "kernel.unprivileged_userns_clone", blocks: "0", allows: "1" },
  ...["user", "mnt", "pid", "net", "ipc", "uts"].map((kind) => ({
    name: `user.max_${kind}_namespaces`,
    blocks: "0",
    allows: "15000",
  })),
];

export function checkEntry(entries: readonly Entry[], { self, manager }: Patient): Finding {
  const ours = entries.find(isOurs);
  if (!ours) {
    const other = entries[0] ? `; ${entries[0].path} is used` : "";
    return broken(`nds-thumb is not registered for this type${other}`, `${self} install`);
  }
  // PCManFM knows no rank, so there any other entry may win or lose.
  const unranked = manager === "pcmanfm";
  const rivals = unranked ? entries.filter((entry) => !isOurs(entry)) : entries.slice(0, entries.indexOf(ours));
  const paths = rivals.map(({ path }) => path);
  if (paths.length === 0) return ok(ours.path);
  const moves = paths.map((path) => `${sudoFor(path)}mv ${shellQuote(path)} ${shellQuote(`${path}.disabled`)}`);
  return (unranked ? note : broken)(`${paths.join(" and ")} can hide ${ours.path}`, moves.join(" && "));
}

export function checkProgram(entry: Entry, sample: Uint8Array, patient: Patient): Finding {
  const program = programOf(entry);
  const mend = reinstall(entry, patient);
  if (!findProgram(program, patient.env.PATH)) return broken(`${program} is missing or not executable`, mend);
  const complaint = tryThumbnailer(entry.command, sample);
  return complaint ? broken(`${program} fails on the sample: ${complaint}`, mend) : ok(`${program} draws the sample`);
}

/** Only Nautilus has a sandbox, so for others a fault here is a note. */
export function checkSandbox(entry: Entry, sample: Uint8Array, patient: Patient): Finding {
  const fault = (text: string, mend?: string): Finding =>
    patient.manager === "nautilus" ? broken(text, mend) : note(`${text}; only Nautilus minds`);
  const bwrap = findProgram("bwrap", patient.env.PATH);
  if (!bwrap) return fault("bubblewrap is not installed", installPackage("bubblewrap", patient));

  const sandbox = sandboxCommand(bwrap);
  const blocked = complaintOf([...sandbox, "true"]);
  if (blocked) return fault(`bubblewrap itself is blocked: ${blocked}`, allowNamespaces());
  const complaint = tryThumbnailer(entry.command, sample, sandbox);
  if (!complaint) return ok("it draws the sample inside bubblewrap too");

  const paths = entry.command.filter((word) => word.startsWith("/")).map((word) => word.replaceAll("%%", "%"));
  const hidden = paths.find((path) => !sandboxSees(path));
  const cause = hidden
    ? `the sandbox cannot see ${hidden}: it holds only /usr`
    : `it fails in the sandbox: ${complaint}`;
  return fault(cause, `${patient.self} install${outranksSystem(entry) ? ` && ${remove(entry)}` : ""}`);
}

function programOf(entry: Entry): string {
  return entry.command[0]?.replaceAll("%%", "%") ?? "its program";
}

function outranksSystem({ path }: Entry): boolean {
  return !["/usr/local/share/thumbnailers", "/usr/share/thumbnailers"].includes(dirname(path));
}

function remove({ path }: Entry): string {
  return `${sudoFor(path)}rm ${shellQuote(path)}`;
}

/** Into the place that the entry is in, so that it is replaced. */
function reinstall(entry: Entry, { self, env, manager }: Patient): string {
  if (!outranksSystem(entry)) return `${self} install`;
  if (manager === "nautilus") return `${self} install && ${remove(entry)}`;
  const data = dirname(dirname(entry.path));
  return `${self} install --force ${data === dataHome(env) ? "--user" : `--prefix ${shellQuote(dirname(data))}`}`;
}

function allowNamespaces(): string | undefined {
  // Files in /proc claim to be empty, which rules out readSmallFile.
  const valueOf = (name: string): string | null =>
    orNull(() => readFileSync(`/proc/sys/${name.replace(".", "/")}`, "utf8").trim());
  const blocking = NAMESPACE_SWITCHES.filter(({ name, blocks }) => valueOf(name) === blocks);
  if (blocking.length === 0) return undefined;
  return `${isRoot() ? "" : "sudo "}sysctl -w ${blocking.map(({ name, allows }) => `${name}=${allows}`).join(" ")}`;
}

function installPackage(name: string, { env }: Patient): string | undefined {
  const installers = ["apt install", "dnf install", "zypper install", "pacman -S", "apk add"];
  const installer = installers.find((command) => findProgram(command.split(" ")[0]!, env.PATH));
  return installer && `sudo ${installer} ${name}`;
}
