/** The programs that a thumbnailer entry can name. */
import { existsSync, lstatSync } from "node:fs";
import { join } from "node:path";
import { onHost } from "../freedesktop/container.ts";
import { archiveTypes, ROM_TYPES } from "../freedesktop/mime.ts";
import { execWords, formatEntry } from "../freedesktop/thumbnailer-entry.ts";
import { isLinkedDynamically } from "../system/elf.ts";
import { orNull } from "../system/failure.ts";
import { type Env, isSameFile } from "../system/names.ts";
import { versionOf } from "../system/programs.ts";
import { systemPath } from "../system/system-path.ts";
import { ASSETS, IS_STANDALONE, nativeForThisMachine, readAsset } from "./assets.ts";
import type { Choices } from "./choices.ts";
import { placesIn, type Target } from "./target.ts";

export interface Backend {
  /** Ends the sentence "File managers will run …". */
  readonly description: string;
  readonly exec: readonly string[];
  readonly isNative?: boolean;
  /** Whether it runs on a Node that is not the system's, such as one that a version manager may remove. */
  readonly usesOwnNode?: boolean;
  /** Whether it runs on a program that only the desktop's system has, so that a container cannot try it. */
  readonly isOnHost?: boolean;
}

const SYSTEM_NODES = ["/usr/bin/node", "/usr/local/bin/node"];
const OLDEST_NODE = 1819;
const GJS = "/usr/bin/gjs";
const CODES = ["%s", "%i", "%o"];
/** The output that a file manager names may hold anyone's older thumbnail. */
const REPLACE_ANY_PICTURE = "--force";
const SCRIPT_COMMENT = [
  "nds-thumb's thumbnailer for Nintendo DS ROMs. The sandbox that it runs in sees only /usr,",
  "so the program is in Exec itself, bundled from nds-thumb's src/inline/. It reads %i, writes",
  "a PNG to %o and starts nothing. `nds-thumb uninstall` removes this file.",
];

/** Fastest first. */
export function listBackends(target: Target, choices: Choices, env: Env): Backend[] {
  const systemNodes = SYSTEM_NODES.map((path) => systemPath(path, env)).filter((path) => existsSync(path));
  const gjs = systemPath(GJS, env);

  const backends = nativeForThisMachine() ? [nativeProgram(target, choices)] : [];
  if (IS_STANDALONE) backends.push(standaloneProgram(target, choices));
  else backends.push(...commandOnEachNode(systemNodes, target, choices, env));
  if (existsSync(gjs)) backends.push(gjsScript(gjs, choices));
  backends.push(...systemNodes.map((node) => nodeScript(node, choices)));
  return backends;
}

/** From inside a container, whose own Node, gjs and libraries the desktop does not have. */
export function listHostBackends(target: Target, choices: Choices, env: Env): Backend[] {
  const native = nativeForThisMachine();
  const backends = native && !isLinkedDynamically(native) ? [nativeProgram(target, choices)] : [];
  // It is a link, which may lead nowhere from inside the container.
  const hostHasGjs = orNull(() => lstatSync(onHost(GJS, env))) !== null;
  if (hostHasGjs) backends.push({ ...gjsScript(systemPath(GJS, env), choices), isOnHost: true });
  return backends;
}

function nativeProgram(target: Target, choices: Choices): Backend {
  const exec = programExec([placesIn(target).native], choices);
  return { description: "the native nds-thumbnailer", exec, isNative: true };
}

function standaloneProgram(target: Target, choices: Choices): Backend {
  const exec = programExec([placesIn(target).command, REPLACE_ANY_PICTURE], choices);
  return { description: "the standalone nds-thumb", exec };
}

/** The system's Node comes first, because it stays when the user changes theirs. */
function commandOnEachNode(systemNodes: readonly string[], target: Target, choices: Choices, env: Env): Backend[] {
  const bundle = join(placesIn(target).lib, ASSETS.bundle);
  const onNode = (node: string): Backend => ({
    description: `nds-thumb on ${node}`,
    exec: programExec([node, bundle, REPLACE_ANY_PICTURE], choices),
  });
  const backends = systemNodes.filter((node) => versionOf(node, env) >= OLDEST_NODE).map(onNode);
  if (!systemNodes.some((node) => isSameFile(node, process.execPath))) {
    backends.push({ ...onNode(process.execPath), usesOwnNode: true });
  }
  return backends;
}

function gjsScript(gjs: string, choices: Choices): Backend {
  return script([gjs, "-c"], readAsset(ASSETS.gjsScript), choices);
}

function nodeScript(node: string, choices: Choices): Backend {
  return script([node, "-e"], readAsset(ASSETS.nodeScript), choices);
}

function script(runner: readonly string[], source: Buffer, choices: Choices): Backend {
  return {
    description: `a slower script, on ${runner[0]}`,
    exec: execWords([...runner, source.toString().trim()], [...CODES, ...backgroundWords(choices)]),
  };
}

/** Only `all` lets a thumbnailer start a tool: it runs unasked on downloads, often with no sandbox. */
export function programExec(command: readonly string[], choices: Choices): string[] {
  const toolWords = choices.archives === "all" ? [] : ["--no-tools"];
  return execWords([...command, ...toolWords, ...backgroundWords(choices)], ["-s", ...CODES]);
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

/** The text of an entry for `types`, less those that this backend cannot read. */
export function entryFor(exec: readonly string[], types: readonly string[]): string {
  const readable = [...ROM_TYPES, ...archiveTypes(mayUseTools(exec) ? "all" : "zip")];
  const served = types.filter((type) => readable.includes(type));
  return formatEntry(exec, served, isScript(exec) ? SCRIPT_COMMENT : []);
}
