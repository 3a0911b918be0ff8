/** `nds-thumb info` */
import { isatty } from "node:tty";
import { hex } from "../errors.ts";
import { FoldersWithoutRom, listFiles, type NoIcon, scanFile } from "../input/scan.ts";
import { type Animation, TICKS_PER_SECOND } from "../rom/animation.ts";
import { type Header, parseHeader } from "../rom/header.ts";
import type { Icon } from "../rom/icon.ts";
import type { Rom } from "../rom/rom.ts";
import { type Language, LANGUAGES, titleIn } from "../rom/titles.ts";
import { withFileName, orNull } from "../system/failure.ts";
import { absolutePath, type Env, glibUri, printable, toBytes, toPath } from "../system/names.ts";
import { besideIcon, VALUE_COLUMN } from "./icon-art.ts";
import { inputName, say, sayNoRomIn, STDOUT, writeOut } from "./terminal.ts";

export interface InfoOptions {
  readonly json?: boolean;
  readonly lang?: Language;
  readonly tools: boolean;
}

type Row = readonly [label: string, value: string | null | undefined];

const PLATFORM_NAMES: Readonly<Record<Header["platform"], string>> = {
  ds: "DS",
  "dsi-enhanced": "DS, with DSi features",
  dsi: "DSi only",
  unknown: "unknown",
};

export function info(inputs: readonly string[], options: InfoOptions, env: Env): boolean {
  const language = options.lang ?? localeLanguage(env);
  const inColour = isatty(STDOUT) && !env.NO_COLOR && env.TERM !== "dumb";
  let shown = 0;
  let succeeded = true;

  function show(input: string, rows: readonly Row[], icon: Icon | null): void {
    const values = rows.flatMap(([label, value]) => (value ? [`  ${label}`.padEnd(VALUE_COLUMN) + value] : []));
    const text = [inputName(input), ...values].map(printable);
    const lines = icon && inColour ? besideIcon(icon, text, process.stdout.columns, env) : text;
    writeOut(`${shown++ > 0 ? "\n" : ""}${lines.join("\n")}\n`);
  }

  /** A ROM that has no icon still has its header. */
  function fail(input: string, { error, found }: NoIcon): void {
    const header = found?.rom.header.length ? parseHeader(found.rom.header) : undefined;
    succeeded = false;
    if (options.json) return writeJson(input, { error: { code: error.code, message: error.message }, header }, env);
    if (header) show(input, [["In archive", found?.entry], ["Title", header.title], ...describeHeader(header)], null);
    say(withFileName(inputName(input), error).message);
  }

  const withoutRom = new FoldersWithoutRom(inputs);
  // A file that is named twice is shown twice, so that a script can match the lines to its arguments.
  for (const file of inputs.flatMap((input) => listFiles([input]))) {
    const name = file.namedAs ?? file.path;
    const scanned = scanFile(file, options.tools ? env : null);
    withoutRom.note(file, scanned.kind);
    if (scanned.kind !== "rom") {
      if (scanned.kind !== "other" || file.namedAs !== null) fail(name, scanned);
    } else if (options.json) writeJson(name, toRecord(scanned.rom, language), env);
    else show(name, describe(scanned.rom, language), scanned.rom.icon);
  }
  sayNoRomIn(withoutRom.paths);
  return succeeded;
}

/** As gettext chooses: LANGUAGE lists preferences, but counts only outside the C locale. */
function localeLanguage(env: Env): Language {
  const locale = env.LC_ALL || env.LC_MESSAGES || env.LANG || "C";
  const preferences = /^(C|POSIX)\b/.test(locale) ? [] : [...(env.LANGUAGE?.split(":") ?? []), locale];
  const known = preferences.map((preference) =>
    LANGUAGES.find((language) => language === preference.split(/[_.@-]/)[0]),
  );
  return known.find((language) => language) ?? "en";
}

function summarise({ frames, loops }: Animation): { frames: number; ticks: number; seconds: number; loops: boolean } {
  const ticks = frames.reduce((sum, frame) => sum + frame.ticks, 0);
  return { frames: frames.length, ticks, seconds: Number((ticks / TICKS_PER_SECOND).toFixed(3)), loops };
}

function describeHeader(header: Header | null): Row[] {
  return [
    ["Game code", header?.gameCode],
    ["Region", header?.region],
    ["Platform", header ? PLATFORM_NAMES[header.platform] : "none: a standalone banner"],
    ["Title ID", header?.titleId],
  ];
}

function describe(rom: Rom, language: Language): Row[] {
  const { header } = rom;
  const title = titleIn(rom.titles, language);
  const animation = rom.animation && summarise(rom.animation);
  const crcs = Object.entries(rom.crcs).flatMap(([name, state]) => (state ? [`${name} ${state}`] : []));
  const bannerVersion = `banner ${rom.bannerVersion < 10 ? rom.bannerVersion : hex(rom.bannerVersion)}`;
  return [
    ["In archive", rom.archiveEntry],
    ["Title", title?.name ?? header?.title],
    ["Subtitle", title?.subtitle],
    ["Publisher", title?.publisher],
    ...describeHeader(header),
    ["Versions", header ? `ROM ${header.romVersion}, ${bannerVersion}` : bannerVersion],
    ["CRCs", crcs.join(", ")],
    [
      "Animation",
      animation ? `${animation.frames} frames, ${animation.seconds} s, ${animation.loops ? "loops" : "once"}` : "none",
    ],
    ...rom.warnings.map(({ message }) => ["Warning", message] as const),
  ];
}

function toRecord(rom: Rom, language: Language): object {
  const { archiveEntry, header, bannerVersion, titles, crcs, warnings } = rom;
  const title = titleIn(titles, language);
  const animation = rom.animation && summarise(rom.animation);
  return { archiveEntry, title, titles, header, bannerVersion, crcs, animation, warnings };
}

/** JSON cannot hold a name that is not UTF-8, so `uri` carries the exact one. */
function writeJson(input: string, fields: object, env: Env): void {
  const uri = input === "-" ? null : orNull(() => glibUri(absolutePath(toPath(input), env)));
  const json = JSON.stringify({ file: toBytes(input).toString(), uri, ...fields });
  const escape = (each: string): string => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeOut(`${json.replace(/[^ -~]/gu, (each) => (printable(each) === each ? each : escape(each)))}\n`);
}
