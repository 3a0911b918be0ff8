/** Command lines that are wrong but whose aim is plain. Each is refused with the line that was meant. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "commander";
import leven from "leven";
import { withoutExtension } from "../input/rom-names.ts";
import { isFolder } from "../input/walk.ts";
import { ICON_SIZE } from "../rom/icon.ts";
import { type Env, toBytes } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";
import { load } from "./load.ts";
import type { PictureOptions } from "./render.ts";
import { counted } from "./terminal.ts";

const MAX_TYPOS = 2;

/** commander would take a mistyped command for IN, and complain of the options that follow it. */
export function refuseMistypedCommand(program: Command, word: string = ""): void {
  const names = program.commands.map((command) => command.name());
  if (!/^[a-z]+$/i.test(word) || names.includes(word) || existsSync(word)) return;
  const distance = (name: string): number => leven(name, word.toLowerCase());
  const [nearest = ""] = names.sort((one, other) => distance(one) - distance(other));
  const allowedTypos = Math.min(word.length / 2, MAX_TYPOS);
  if (distance(nearest) > allowedTypos) return;
  program.error(`unknown command '${word}' (Did you mean ${nearest}?)`);
}

/** IN and OUT, if that is what the command line has. */
export async function checkOperands(program: Command, env: Env): Promise<[string, string]> {
  const { args } = program;
  const { output } = program.opts<{ output?: string }>();
  const [input, second] = args;
  if (input === undefined) program.help({ error: true });
  if (output === undefined && second !== undefined && args.length === 2) return [input, second];

  const { runningCommand } = await load("advice");
  const command = runningCommand(env);
  const suggestion = `did you mean: ${command} ${meantArguments(program, output)}`;
  if (output !== undefined) program.error(`-o is for export; ${suggestion}`);
  const fault = `expected IN and OUT, got ${counted(args.length, "name")}`;
  if (args.length > 2) program.error(`${fault}; see ${command} --help`);
  program.error(`${fault}; ${suggestion}`);
}

/** For a command line that names only inputs, and perhaps an output with -o. */
function meantArguments(program: Command, output: string | undefined): string {
  const inputs = program.args;
  const first = inputs[0]!;
  const options = program.opts<PictureOptions>();
  const isOutputFolder = output !== undefined && (output.endsWith("/") || isFolder(output));
  const isBatch = inputs.length > 1 || isFolder(first) || isOutputFolder;
  if (!isBatch) return oneIconArguments(first, output ?? freeName(first), options);
  return asArguments(["export", ...pictureOptionWords(options), ...inputs.map(asOperand), "-o", output ?? "icons"]);
}

function oneIconArguments(input: string, output: string, options: PictureOptions): string {
  return asArguments([...pictureOptionWords(options), asOperand(input), asOperand(output)]);
}

function asArguments(words: readonly string[]): string {
  return words.map(shellQuote).join(" ");
}

function pictureOptionWords({ size, animate, background, force, tools }: PictureOptions): string[] {
  const words: string[] = [];
  if (size !== ICON_SIZE) words.push("-s", String(size));
  if (animate) words.push("--animate");
  if (background) words.push("--background", background);
  if (force) words.push("--force");
  if (!tools) words.push("--no-tools");
  return words;
}

function asOperand(name: string): string {
  return /^-./.test(name) ? `./${name}` : name;
}

/** The advice must not lead to overwriting box art. */
function freeName(input: string): string {
  const stem = input === "-" ? "icon" : withoutExtension(basename(input));
  let name = `${stem}.png`;
  for (let number = 2; existsSync(toBytes(name)); number++) name = `${stem}-${number}.png`;
  return name;
}
