/** `nds-thumb info` */
import { isatty } from "node:tty";
import { FoldersWithoutRom, listFiles, type NoIcon, scanFile } from "../../input/scan.ts";
import { parseHeader } from "../../rom/header.ts";
import type { Icon } from "../../rom/icon.ts";
import type { Rom } from "../../rom/rom.ts";
import { type Language, LANGUAGES, parseTitles, titleIn } from "../../rom/titles.ts";
import { withFileName } from "../../system/failure.ts";
import { type Env, printable } from "../../system/names.ts";
import { inputName, say, sayNoRomIn, STDOUT, writeOut } from "../terminal.ts";
import { besideIcon } from "./icon-art.ts";
import { jsonLine, romFields } from "./json.ts";
import { describeNames, describeRom } from "./text.ts";

export interface InfoOptions {
  readonly json?: boolean;
  readonly lang?: Language;
  readonly tools: boolean;
}

export function info(inputs: readonly string[], options: InfoOptions, env: Env): boolean {
  const language = options.lang ?? localeLanguage(env);
  const inColour = isatty(STDOUT) && !env.NO_COLOR && env.TERM !== "dumb";
  let isFirst = true;

  function printBlock(input: string, description: readonly string[], icon: Icon | null): void {
    const text = [inputName(input), ...description].map(printable);
    const lines = icon && inColour ? besideIcon(icon, text, process.stdout.columns, env) : text;
    const gap = isFirst ? "" : "\n";
    isFirst = false;
    writeOut(`${gap}${lines.join("\n")}\n`);
  }

  function showRom(input: string, rom: Rom): void {
    if (options.json) writeOut(jsonLine(input, romFields(rom, language), env));
    else printBlock(input, describeRom(rom, language), rom.icon);
  }

  /** A ROM that has no icon still has its header, and one whose icon is blank has its titles too. */
  function showFailure(input: string, { error, found }: NoIcon): void {
    const header = found && found.rom.header.length > 0 ? parseHeader(found.rom.header) : undefined;
    const titles = found && error.code === "blank-icon" ? parseTitles(found.rom.banner) : undefined;
    const title = titles && titleIn(titles, language);
    if (options.json) {
      writeOut(jsonLine(input, { error: { code: error.code, message: error.message }, title, titles, header }, env));
      return;
    }
    if (found && (header || title)) printBlock(input, describeNames(found.entry, title ?? null, header ?? null), null);
    say(withFileName(inputName(input), error).message);
  }

  // A file that is named twice is shown twice, so that a script can match the lines to its arguments.
  const files = inputs.flatMap((input) => listFiles([input]));
  const withoutRom = new FoldersWithoutRom(inputs);
  let succeeded = true;
  for (const file of files) {
    const name = file.namedAs ?? file.path;
    const scanned = scanFile(file, options.tools ? env : null);
    withoutRom.note(file, scanned.kind);
    const isIgnored = scanned.kind === "other" && file.namedAs === null;
    if (scanned.kind === "rom") {
      showRom(name, scanned.rom);
    } else if (!isIgnored) {
      showFailure(name, scanned);
      succeeded = false;
    }
  }
  sayNoRomIn(withoutRom.paths);
  return succeeded;
}

/** As gettext chooses: LANGUAGE lists preferences, but counts only outside the C locale. */
function localeLanguage(env: Env): Language {
  const locale = env.LC_ALL || env.LC_MESSAGES || env.LANG || "C";
  if (/^(C|POSIX)\b/.test(locale)) return "en";
  const preferences = env.LANGUAGE?.split(":") ?? [];
  for (const preference of [...preferences, locale]) {
    const [code] = preference.split(/[_.@-]/);
    const language = LANGUAGES.find((each) => each === code);
    if (language) return language;
  }
  return "en";
}
