/** `nds-thumb info` */
import { isatty } from "node:tty";
import { hex, NdsThumbError } from "../errors.ts";
import type { Found } from "../input/archive/pick.ts";
import type { Listed } from "../input/walk.ts";
import type { Icon } from "../rom/icon.ts";
import { isBystander, listFiles } from "../input/collection.ts";
import { toRom } from "../input/read.ts";
import { type Animation, TICKS_PER_SECOND } from "../rom/animation.ts";
import { type Header, parseHeader } from "../rom/header.ts";
import type { Rom } from "../rom/rom.ts";
import { type Language, LANGUAGES, pickTitle } from "../rom/titles.ts";
import { about, asFailure, attempt, orNull } from "../system/failure.ts";
import { absolutePath, type Env, printable, toBytes, toPath } from "../system/names.ts";
import { toFileUri } from "../system/uri.ts";
import { besideIcon, VALUE_COLUMN } from "./icon-art.ts";
import { findInInput, inputName } from "./input.ts";
import { say, STDOUT, writeOut } from "./terminal.ts";

export interface InfoOptions {
  readonly json?: boolean;
  readonly lang?: Language;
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
  function fail(input: string, error: NdsThumbError, found: Found | null): void {
    const header = found?.rom.header.length ? parseHeader(found.rom.header) : undefined;
    succeeded = false;
    if (options.json) return writeJson(input, { error: { code: error.code, message: error.message }, header }, env);
    if (header) show(input, [["In archive", found?.entry], ["Title", header.title], ...describeHeader(header)], null);
    say(about(inputName(input), error).message);
  }

  // A file that was named is shown under the name as it was given.
  const list = (input: string): Listed[] =>
    listFiles([input], (path, error) => fail(path, asFailure(error), null)).map((file) =>
      file.named ? { ...file, path: input } : file,
    );
  for (const input of inputs) {
    for (const file of list(input)) {
      const found = attempt(() => findInInput(file.path, env));
      if (found instanceof NdsThumbError) {
        if (!isBystander(file, found)) fail(file.path, found, null);
        continue;
      }
      const rom = attempt(() => toRom(found));
      if (rom instanceof NdsThumbError) fail(file.path, rom, found);
      else if (options.json) writeJson(file.path, toRecord(rom, language), env);
      else show(file.path, describe(rom, language), rom.icon);
    }
  }
  return succeeded;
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
  const title = pickTitle(rom.titles, language);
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
