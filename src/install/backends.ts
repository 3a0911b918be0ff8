/** The programs that a thumbnailer entry can name, and choosing the fastest that works. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { hiddenFromSandbox, openSandbox } from "../file-managers/sandbox.ts";
import { tryThumbnailer } from "../file-managers/trial.ts";
import { commandOf, execWords, formatEntry } from "../freedesktop/thumbnailer-entry.ts";
import { archiveTypes, ROM_TYPES } from "../freedesktop/mime.ts";
import type { Env } from "../system/names.ts";
import { systemPath } from "../system/system-path.ts";
import { ASSETS, IS_STANDALONE, readAsset } from "./assets.ts";
import type { Choices } from "./choices.ts";
import { placesIn, type Target } from "./target.ts";

export interface Backend {
  /** Ends the sentence "File managers will run …". */
  readonly description: string;
  readonly exec: readonly string[];
}

/** `required`: the file manager in use has a sandbox. `preferred`: it is unknown, but one that has is installed. */
export type SandboxNeed = "required" | "preferred" | "none";

export interface Trial {
  readonly backend: Backend | null;
  readonly triedInSandbox: boolean;
  /** Why each faster backend was not taken. */
  readonly faults: readonly string[];
}

const SYSTEM_NODES = ["/usr/bin/node", "/usr/local/bin/node"];
const CODES = ["%s", "%i", "%o"];
const SCRIPT_COMMENT = [
  "nds-thumb's thumbnailer for Nintendo DS ROMs. The sandbox that it runs in sees only /usr,",
  "so the program is in Exec itself, bundled from nds-thumb's src/inline/. It reads %i, writes",
  "a PNG to %o and starts nothing. `nds-thumb uninstall` removes this file.",
];

/** Only `all` lets a thumbnailer start a tool: it runs unasked on downloads, often with no sandbox. */
export function programExec(command: readonly string[], choices: Choices): string[] {
  const options = [...(choices.archives === "all" ? [] : ["--no-tools"]), ...backgroundWords(choices)];
  return execWords([...command, ...options], ["-s", ...CODES]);
}

function backgroundWords({ background = "none" }: Choices): string[] {
  return background === "none" ? [] : ["--background", background];
}

/** Whether the program is in the entry itself. */
export function isScript(exec: readonly string[]): boolean {
  return exec[1] === "-c" || exec[1] === "-e";
}

export function mayUseTools(exec: readonly string[]): boolean {
  return !isScript(exec) && !exec.includes("--no-tools");
}

/** `types` less those that this backend cannot read. */
export function entryFor(exec: readonly string[], types: readonly string[]): string {
  const readable = [...ROM_TYPES, ...archiveTypes(mayUseTools(exec) ? "all" : "zip")];
  return formatEntry(
    exec,
    types.filter((type) => readable.includes(type)),
    isScript(exec) ? SCRIPT_COMMENT : [],
  );
}

/** Fastest first. `installed` are the paths of the install's files. */
export function listBackends(target: Target, installed: readonly string[], choices: Choices, env: Env): Backend[] {
  const { native, command, lib } = placesIn(target);
  const program = (description: string, ...words: string[]): Backend => ({
    description,
    exec: programExec(words, choices),
  });
  const script = (runner: string, flag: string, source: Buffer): Backend => ({
    description: `nds-thumb's script, on ${runner}`,
    exec: execWords([runner, flag, source.toString().trim()], [...CODES, ...backgroundWords(choices)]),
  });
  const systemNodes = SYSTEM_NODES.map((path) => systemPath(path, env)).filter((path) => existsSync(path));
  const gjs = systemPath("/usr/bin/gjs", env);
  const onNode = (node: string): Backend => program(`nds-thumb on ${node}`, node, join(lib, ASSETS.bundle));
  return [
    ...(installed.includes(native) ? [program("the native nds-thumbnailer", native)] : []),
    ...(IS_STANDALONE
      ? [program("the standalone nds-thumb", command)]
      : [...new Set([process.execPath, ...systemNodes])].map(onNode)),
    ...(existsSync(gjs) ? [script(gjs, "-c", readAsset(ASSETS.gjsScript))] : []),
    ...systemNodes.map((node) => script(node, "-e", readAsset(ASSETS.nodeScript))),
  ];
}

/** Really runs each on the sample ROM, once the files are in place. */
export function chooseBackend(backends: readonly Backend[], target: Target, need: SandboxNeed, env: Env): Trial {
  const sample = readAsset(ASSETS.sample);
  const staged = (word: string): string =>
    word.startsWith("/") && existsSync(target.destdir + commandOf([word])[0])
      ? execWords([target.destdir], [])[0] + word
      : word;
  // Where bubblewrap cannot be started from here, as under Ubuntu's AppArmor, the paths have to tell.
  const sandbox = need === "none" ? null : openSandbox(env).command;
  const faults: string[] = [];
  for (const backend of need === "none" ? backends.filter(({ exec }) => !isScript(exec)) : backends) {
    const hidden = need !== "none" && hiddenFromSandbox(commandOf(backend.exec), env);
    const complaint = !hidden && tryThumbnailer(backend.exec.map(staged), sample, sandbox);
    if (!hidden && !complaint) return { backend, triedInSandbox: sandbox !== null, faults };
    faults.push(
      hidden
        ? `the sandbox holds only /usr, and so not ${hidden}`
        : `${backend.description} fails on the sample ROM: ${complaint}`,
    );
  }
  return need === "preferred"
    ? chooseBackend(backends, target, "none", env)
    : { backend: null, triedInSandbox: false, faults };
}
