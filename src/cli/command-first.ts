import type { Command } from "commander";

/** After one of these, no word is a command. */
const LAST_OPTIONS = ["--", "-V", "--version"];

/** Moves the command's name to the front, so that the options before it are that command's to take or refuse. */
export function withCommandFirst(program: Command, args: readonly string[]): readonly string[] {
  const at = firstOperandAt(program, args);
  const command = program.commands.find((each) => each.name() === args[at]);
  if (!command) return args;
  return [command.name(), ...args.slice(0, at), ...args.slice(at + 1)];
}

function firstOperandAt(program: Command, args: readonly string[]): number {
  const options = [program, ...program.commands].flatMap((command) => command.options);
  const takingValue = options.filter(({ required }) => required).flatMap(({ short, long }) => [short, long]);
  let at = 0;
  while (isOption(args[at])) at += takingValue.includes(args[at]) ? 2 : 1;
  return at;
}

function isOption(arg: string = ""): boolean {
  return arg.startsWith("-") && arg !== "-" && !LAST_OPTIONS.includes(arg);
}
