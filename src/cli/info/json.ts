/** What `info --json` says of a ROM. docs/library.md lists the fields, which every later release must keep. */
import { type Animation, TICKS_PER_SECOND } from "../../rom/animation.ts";
import type { Rom } from "../../rom/rom.ts";
import { type Language, titleIn } from "../../rom/titles.ts";
import { orNull } from "../../system/failure.ts";
import { absolutePath, type Env, glibUri, printable, toBytes, toPath } from "../../system/names.ts";

interface AnimationSummary {
  readonly frames: number;
  readonly ticks: number;
  readonly seconds: number;
  readonly loops: boolean;
}

export function summarise({ frames, loops }: Animation): AnimationSummary {
  const ticks = frames.reduce((sum, frame) => sum + frame.ticks, 0);
  const seconds = Number((ticks / TICKS_PER_SECOND).toFixed(3));
  return { frames: frames.length, ticks, seconds, loops };
}

export function romFields(rom: Rom, language: Language): object {
  const { archiveEntry, header, bannerVersion, titles, crcs, warnings } = rom;
  const title = titleIn(titles, language);
  const animation = rom.animation ? summarise(rom.animation) : null;
  return { archiveEntry, title, titles, header, bannerVersion, crcs, animation, warnings };
}

/** JSON cannot hold a name that is not UTF-8, so `uri` carries the exact one. */
export function jsonLine(input: string, fields: object, env: Env): string {
  const uri = input === "-" ? null : orNull(() => glibUri(absolutePath(toPath(input), env)));
  const json = JSON.stringify({ file: toBytes(input).toString(), uri, ...fields });
  const safeJson = json.replace(/[^ -~]/gu, escapeIfUnprintable);
  return `${safeJson}\n`;
}

function escapeIfUnprintable(character: string): string {
  if (printable(character) === character) return character;
  const digits = character.charCodeAt(0).toString(16).padStart(4, "0");
  return `\\u${digits}`;
}
