/** Shell completions, generated from the command definitions. */
import type { Command, Option } from "commander";
import { shellQuote as quote } from "../src/system/programs.ts";

function optionsOf(command: Command): Option[] {
  return command.createHelp().visibleOptions(command);
}

function flagsOf(option: Option): string[] {
  return [option.short, option.long].filter((flag) => flag !== undefined);
}

function takesFolder(option: Option): boolean {
  return option.flags.endsWith("<DIR>");
}

export function bashCompletion(program: Command): string {
  const branch = (command: Command, pattern: string): string => {
    const values = optionsOf(command)
      .filter((option) => option.required)
      .map((option) => {
        const words = takesFolder(option) ? "-d" : `-W ${quote(option.argChoices?.join(" ") ?? "")}`;
        return `        ${flagsOf(option).join("|")}) _nds_thumb_offer ${words}; return ;;\n`;
      });
    const flags = quote(optionsOf(command).flatMap(flagsOf).join(" "));
    return `    ${pattern})\n      case $previous in\n${values.join("")}      esac\n      flags=${flags} ;;\n`;
  };
  return `_nds_thumb_offer() {
  mapfile -t -O "\${#COMPREPLY[@]}" COMPREPLY < <(compgen "$@" -- "\${COMP_WORDS[COMP_CWORD]}")
}

_nds_thumb() {
  local previous=\${COMP_WORDS[COMP_CWORD-1]} flags
  COMPREPLY=()
  case \${COMP_WORDS[1]} in
${program.commands.map((command) => branch(command, command.name())).join("")}${branch(program, "*")}  esac
  if [[ \${COMP_WORDS[COMP_CWORD]} == -* ]]; then
    _nds_thumb_offer -W "$flags"
  elif ((COMP_CWORD == 1)); then
    _nds_thumb_offer -W ${quote(program.commands.map((command) => command.name()).join(" "))}
    _nds_thumb_offer -f
  fi
}

complete -o default -o filenames -F _nds_thumb nds-thumb
`;
}

export function zshCompletion(program: Command): string {
  const specs = (command: Command): string[] =>
    optionsOf(command).flatMap((option) => {
      const action = takesFolder(option) ? "_files -/" : option.argChoices ? `(${option.argChoices.join(" ")})` : " ";
      const value = option.required ? `:${option.name()}:${action}` : "";
      return flagsOf(option).map((flag) => quote(`${flag}[${option.description}]${value}`));
    });
  const call = (words: readonly string[]): string => `_arguments -S ${words.join(" \\\n      ")}`;
  const branches = program.commands.map((command) => {
    const files = command.registeredArguments.length > 0 ? ["'*:file:_files'"] : [];
    return `  ${command.name()})\n    shift words; (( CURRENT-- ))\n    ${call([...specs(command), ...files])} ;;\n`;
  });
  const commands = program.commands.map((command) => quote(`${command.name()}:${command.description()}`));
  return `#compdef nds-thumb

local -a commands=(
  ${commands.join("\n  ")}
)
case \${\${words[1,CURRENT-1]}[2]} in
${branches.join("")}  *)
    (( CURRENT == 2 )) && _describe command commands
    ${call([...specs(program), "'*:file:_files'"])} ;;
esac
`;
}

export function fishCompletion(program: Command): string {
  const line = (condition: string, rest: string): string => `complete -c nds-thumb -n ${quote(condition)} ${rest}\n`;
  const options = (command: Command, condition: string): string[] =>
    optionsOf(command).map((option) => {
      const flags = flagsOf(option).map((flag) => flag.replace(/^--/, "-l ").replace(/^-(\w)$/, "-s $1"));
      const words = takesFolder(option) ? "(__fish_complete_directories)" : (option.argChoices?.join(" ") ?? "");
      const value = option.required ? ["-x", "-a", quote(words)] : [];
      return line(condition, [...flags, ...value, "-d", quote(option.description)].join(" "));
    });
  const names = program.commands.map((command) => command.name());
  return [
    ...options(program, `not __fish_seen_subcommand_from ${names.join(" ")}`),
    ...program.commands.flatMap((command) => [
      line("__fish_use_subcommand", `-a ${command.name()} -d ${quote(command.description())}`),
      ...options(command, `__fish_seen_subcommand_from ${command.name()}`),
    ]),
  ].join("");
}
