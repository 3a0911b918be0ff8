/** Command lines that are wrong but whose aim is plain. Each is refused with the line that was meant. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import type { Command } from "commander";
import leven from "leven";
import { withoutExtension } from "../input/rom-names.ts";
import { isFolder } from "../input/walk.ts";
import { toBytes } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";
import type { PictureOptions } from "./render.ts";
import { counted } from "./terminal.ts";

/** commander would take a mistyped command for IN, and complain of the options that follow it. */
export function refuseMistypedCommand(program: Command, word: string = ""): void {
  const names = program.commands.map((command) => command.name());
  if (!/^[a-z]+$/i.test(word) || names.includes(word) || existsSync(word)) return;
  const distance = (name: string): number => leven(name, word.toLowerCase());
  const [nearest = ""] = names.sort((one, other) => distance(one) - distance(other));
  if (distance(nearest) > Math.min(word.length / 2, 2)) return;
  program.error(`unknown command '${word}' (Did you mean ${nearest}?)`);
}

/** IN and OUT, if that is what the command line has. */
export function checkOperands(program: Command): [string, string] {
  const { args } = program;
  const { output, size, animate, background } = program.opts<PictureOptions & { output?: string }>();
  const [input] = args;
  if (input === undefined) program.help({ error: true });
  if (args.length === 2 && output === undefined) return [input, args[1]!];

  const fault = output === undefined ? `expected IN and OUT, got ${counted(args.length, "name")}` : "-o is for export";
  if (output === undefined && args.length > 2) program.error(`${fault}; see nds-thumb --help`);
  const options = [
    ...(program.getOptionValueSource("size") === "cli" ? ["-s", `${size}`] : []),
    ...(animate ? ["--animate"] : []),
    ...(background ? ["--background", background] : []),
  ];
  const isBatch =
    args.length > 1 || isFolder(input) || (output !== undefined && (output.endsWith("/") || isFolder(output)));
  const words = isBatch
    ? ["export", ...options, ...args.map(asOperand), "-o", output ?? "icons"]
    : [...options, asOperand(input), asOperand(output ?? freeName(input))];
  program.error(`${fault}; did you mean: nds-thumb ${words.map(shellQuote).join(" ")}`);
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
