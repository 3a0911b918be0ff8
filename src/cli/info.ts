/** `nds-thumb info` */
import { isatty } from "node:tty";
import { toRom } from "../input/read.ts";
import { type Animation, TICKS_PER_SECOND } from "../rom/animation.ts";
import { hex } from "../errors.ts";
import type { Header } from "../rom/header.ts";
import type { Rom } from "../rom/rom.ts";
import { type Language, LANGUAGES, pickTitle } from "../rom/titles.ts";
import { about, attempt, orNull } from "../system/failure.ts";
import { absolutePath, type Env, printable, toBytes, toPath } from "../system/names.ts";
import { toFileUri } from "../system/uri.ts";
import { besideIcon, VALUE_COLUMN } from "./icon-art.ts";
import { findInInput, inputName } from "./input.ts";
import { say, STDOUT, writeOut } from "./terminal.ts";

export interface InfoOptions {
  readonly json?: boolean;
  readonly lang?: Language;
}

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
  for (const input of inputs) {
    const rom = attempt(() => toRom(findInInput(input, env)));
    if (rom instanceof Error) {
      if (options.json) writeJson(input, { error: { code: rom.code, message: rom.message } }, env);
      else say(about(inputName(input), rom).message);
      continue;
    }
    if (options.json) {
      writeJson(input, toRecord(rom, language), env);
    } else {
      const text = [inputName(input), ...describe(rom, language)].map(printable);
      const lines = inColour ? besideIcon(rom.icon, text, process.stdout.columns, env) : text;
      writeOut(`${shown > 0 ? "\n" : ""}${lines.join("\n")}\n`);
    }
    shown++;
  }
  return shown === inputs.length;
}

/** As gettext chooses: LANGUAGE lists wishes, but counts only outside the C locale. */
function localeLanguage(env: Env): Language {
  const locale = env.LC_ALL || env.LC_MESSAGES || env.LANG || "C";
  const wishes = /^(C|POSIX)\b/.test(locale) ? [] : [...(env.LANGUAGE?.split(":") ?? []), locale];
  const known = wishes.map((wish) => LANGUAGES.find((language) => language === wish.split(/[_.@-]/)[0]));
  return known.find((language) => language) ?? "en";
}

function summarise({ frames, loops }: Animation): { frames: number; ticks: number; seconds: number; loops: boolean } {
  const ticks = frames.reduce((sum, frame) => sum + frame.ticks, 0);
  return { frames: frames.length, ticks, seconds: Number((ticks / TICKS_PER_SECOND).toFixed(3)), loops };
}

function describe(rom: Rom, language: Language): string[] {
  const { header } = rom;
  const title = pickTitle(rom.titles, language);
  const animation = rom.animation && summarise(rom.animation);
  const crcs = Object.entries(rom.crcs).flatMap(([name, state]) => (state ? [`${name} ${state}`] : []));
  const bannerVersion = `banner ${rom.bannerVersion < 10 ? rom.bannerVersion : hex(rom.bannerVersion)}`;
  const rows: (readonly [string, string | null | undefined])[] = [
    ["In archive", rom.archiveEntry],
    ["Title", title?.name ?? header?.title],
    ["Subtitle", title?.subtitle],
    ["Publisher", title?.publisher],
    ["Game code", header?.gameCode],
    ["Region", header?.region],
    ["Platform", header ? PLATFORM_NAMES[header.platform] : "none: a standalone banner"],
    ["Title ID", header?.titleId],
    ["Versions", header ? `ROM ${header.romVersion}, ${bannerVersion}` : bannerVersion],
    ["CRCs", crcs.join(", ")],
    [
      "Animation",
      animation ? `${animation.frames} frames, ${animation.seconds} s, ${animation.loops ? "loops" : "once"}` : "none",
    ],
    ...rom.warnings.map(({ message }) => ["Warning", message] as const),
  ];
  return rows.flatMap(([label, value]) => (value ? [`  ${label}`.padEnd(VALUE_COLUMN) + value] : []));
}

function toRecord(rom: Rom, language: Language): object {
  const { archiveEntry, header, bannerVersion, titles, crcs, warnings } = rom;
  const title = pickTitle(titles, language);
  const animation = rom.animation && summarise(rom.animation);
  return { archiveEntry, title, titles, header, bannerVersion, crcs, animation, warnings };
}

/** JSON cannot hold a name that is not UTF-8, so `uri` carries the exact one. */
function writeJson(input: string, fields: object, env: Env): void {
  const uri = input === "-" ? null : orNull(() => toFileUri(toBytes(absolutePath(toPath(input), env))));
  const json = JSON.stringify({ file: toBytes(input).toString(), uri, ...fields });
  const escape = (each: string): string => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeOut(`${json.replace(/[^ -~]/gu, (each) => (printable(each) === each ? each : escape(each)))}\n`);
}
