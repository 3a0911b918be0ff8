/** `nds-thumb IN OUT` */
import { isatty } from "node:tty";
import { encodeApng } from "../image/apng.ts";
import { withBackground } from "../image/background.ts";
import { encodeGif } from "../image/gif.ts";
import { findInInput, toRom } from "../input/read.ts";
import { withMark } from "../image/mark.ts";
import { encodePng } from "../image/png.ts";
import { savePicture } from "../output/save-picture.ts";
import { NdsThumbError } from "../errors.ts";
import type { Animation } from "../rom/animation.ts";
import type { Rom } from "../rom/rom.ts";
import { onFile } from "../system/failure.ts";
import type { Env } from "../system/names.ts";
import { inputName, STDOUT, warn, writeOut } from "./terminal.ts";

export interface PictureOptions {
  readonly size: number;
  readonly animate?: boolean;
  readonly background?: string;
  readonly force?: boolean;
  readonly tools: boolean;
}

const OTHER_PICTURE_ENDING = /\.(jpe?g|ico|webp|svg|bmp|gif|tiff?|avif|jxl|heic|tga|xpm|icns|pdf)$/i;

export function encode(rom: Rom, output: string, options: PictureOptions): Uint8Array {
  const { size, animate, background = "none" } = options;
  const icon = withBackground(rom.icon, background);
  if (!animate) return encodePng(icon, size);
  const animation = rom.animation ? animationOn(background, rom.animation) : null;
  if (isGif(output, options)) return encodeGif({ icon, animation }, size);
  return encodeApng({ icon, animation }, size);
}

function animationOn(background: string, animation: Animation): Animation {
  const frames = animation.frames.map((frame) => ({ ...frame, icon: withBackground(frame.icon, background) }));
  return { ...animation, frames };
}

function isGif(output: string, { animate = false }: PictureOptions): boolean {
  return animate && /\.gif$/i.test(output);
}

export function render(input: string, output: string, options: PictureOptions, env: Env): boolean {
  if (output === "-" && isatty(STDOUT)) {
    throw new NdsThumbError("io", "standard output: is a terminal; redirect it, or name a file");
  }
  const name = inputName(input);
  const toolEnv = options.tools ? env : null;
  const rom = onFile(name, () => toRom(findInInput(input, toolEnv)));
  const picture = onFile(name, () => encode(rom, output, options));
  if (output === "-") writeOut(withMark(picture));
  else onFile(output, () => savePicture(output, picture, options.force));

  warn(name, rom.warnings);
  if (!isGif(output, options)) warnOfOtherEnding(output);
  if (options.animate && !rom.animation) warn(name, [{ message: "no animation; wrote the still icon" }]);
  return true;
}

function warnOfOtherEnding(output: string): void {
  const ending = OTHER_PICTURE_ENDING.exec(output)?.[0];
  if (!ending) return;
  const hint = ending.toLowerCase() === ".gif" ? "; only --animate writes a GIF" : "";
  warn(output, [{ message: `written as a PNG, although its name ends in ${ending}${hint}` }]);
}
