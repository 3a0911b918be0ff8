import { readFileSync } from "node:fs";
import type { Command, Option } from "commander";
import { EXAMPLES } from "../src/cli/command-definitions.ts";
import { fillTemplate } from "../src/system/template.ts";

/** Fills data/nds-thumb.1.in from the command definitions. */
export function manPage(program: Command): string {
  const help = program.createHelp();
  const options = (list: readonly Option[]): string[] =>
    list.map((option) => item(option.flags, help.optionDescription(option)));
  const operands = (command: Command): string[] =>
    command.registeredArguments.map((argument) => item(argument.name(), argument.description));
  const commands = program.commands.flatMap((command) => [
    `.SS ${roff(`nds-thumb ${command.name()} ${command.usage().replace(/[<>]/g, "")}`)}`,
    roff(`${command.description().replace(/^./, (first) => first.toUpperCase())}.`),
    ...operands(command),
    ...options(command.options.filter((option) => !option.hidden)),
  ]);
  return fillTemplate(readFileSync("data/nds-thumb.1.in", "utf8"), {
    VERSION: program.version() ?? "",
    OPTIONS: [...operands(program), ...options(help.visibleOptions(program))].join("\n"),
    COMMANDS: commands.join("\n"),
    EXAMPLES: EXAMPLES.map(([line, purpose]) => item(line, purpose)).join("\n"),
  });
}

function item(term: string, text: string): string {
  return `.TP\n.B ${roff(term.replace(/[<>]/g, ""))}\n${roff(text)}`;
}

function roff(text: string): string {
  return text.replaceAll("\\", "\\e").replaceAll("-", "\\-").replaceAll("~", "\\(ti").replace(/^[.']/, "\\&$&");
}
