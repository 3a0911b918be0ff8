/** `nds-thumb IN OUT` */
import { isatty } from "node:tty";
import { toApng } from "../image/apng.ts";
import { toGif } from "../image/gif.ts";
import { toRom } from "../input/read.ts";
import { toPng } from "../image/png.ts";
import { writePicture } from "../output/picture-file.ts";
import { NdsThumbError } from "../errors.ts";
import type { Rom } from "../rom/rom.ts";
import { onFile } from "../system/failure.ts";
import { type Env, toBytes } from "../system/names.ts";
import { findInInput, inputName } from "./input.ts";
import { STDOUT, warn, writeOut } from "./terminal.ts";

export interface PictureOptions {
  readonly size: number;
  readonly animate?: boolean;
}

export interface RenderOptions extends PictureOptions {
  readonly tools: boolean;
}

export function encode(rom: Rom, output: string, { size, animate }: PictureOptions): Uint8Array {
  if (!animate) return toPng(rom.icon, size);
  return /\.gif$/i.test(output) ? toGif(rom, size) : toApng(rom, size);
}

export function render(input: string, output: string, options: RenderOptions, env: Env): boolean {
  if (output === "-" && isatty(STDOUT)) {
    throw new NdsThumbError("io", "standard output: is a terminal; redirect it, or name a file");
  }
  const rom = onFile(inputName(input), () => toRom(findInInput(input, options.tools ? env : null)));
  const picture = onFile(inputName(input), () => encode(rom, output, options));
  if (output === "-") writeOut(picture);
  else onFile(output, () => writePicture(toBytes(output), picture));

  warn(inputName(input), rom.warnings);
  if (options.animate && !rom.animation) warn(inputName(input), [{ message: "no animation; wrote the still icon" }]);
  return true;
}
