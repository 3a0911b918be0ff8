import type { Command } from "commander";

/** Moves the command's name to the front, so that the options before it are that command's to take or refuse. */
export function withCommandFirst(program: Command, args: readonly string[]): readonly string[] {
  const options = [program, ...program.commands].flatMap((command) => command.options);
  const takesValue = (arg: string): boolean =>
    options.some(({ short, long, required }) => required && (arg === short || arg === long));
  let at = 0;
  while (/^-./.test(args[at] ?? "") && !["--", "-V", "--version"].includes(args[at]!)) {
    at += takesValue(args[at]!) ? 2 : 1;
  }
  const isCommand = program.commands.some((command) => command.name() === args[at]);
  return isCommand ? [args[at]!, ...args.slice(0, at), ...args.slice(at + 1)] : args;
}
