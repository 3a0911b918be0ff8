/** `nds-thumb IN OUT` */
import { dirname } from "node:path";
import { isatty } from "node:tty";
import { encodeApng } from "../image/apng.ts";
import { withBackground } from "../image/background.ts";
import { encodeGif } from "../image/gif.ts";
import { findInInput, toRom } from "../input/read.ts";
import { encodePng } from "../image/png.ts";
import { writePicture } from "../output/picture-file.ts";
import { NdsThumbError } from "../errors.ts";
import type { Rom } from "../rom/rom.ts";
import { onFile } from "../system/failure.ts";
import { type Env, toBytes } from "../system/names.ts";
import { inputName, STDOUT, warn, writeOut } from "./terminal.ts";

export interface PictureOptions {
  readonly size: number;
  readonly animate?: boolean;
  readonly background?: string;
  readonly tools: boolean;
}

export function encode(rom: Rom, output: string, options: PictureOptions): Uint8Array {
  const { size, animate, background = "none" } = options;
  const icon = withBackground(rom.icon, background);
  if (!animate) return encodePng(icon, size);
  const animation = rom.animation && {
    ...rom.animation,
    frames: rom.animation.frames.map((frame) => ({ ...frame, icon: withBackground(frame.icon, background) })),
  };
  return (isGif(output, options) ? encodeGif : encodeApng)({ icon, animation }, size);
}

function isGif(output: string, { animate = false }: PictureOptions): boolean {
  return animate && /\.gif$/i.test(output);
}

export function render(input: string, output: string, options: PictureOptions, env: Env): boolean {
  if (output === "-" && isatty(STDOUT)) {
    throw new NdsThumbError("io", "standard output: is a terminal; redirect it, or name a file");
  }
  const rom = onFile(inputName(input), () => toRom(findInInput(input, options.tools ? env : null)));
  const picture = onFile(inputName(input), () => encode(rom, output, options));
  if (output === "-") writeOut(picture);
  else onFile(output, () => writePicture(toBytes(output), toBytes(dirname(output)), picture));

  warn(inputName(input), rom.warnings);
  const extension = /\.(jpe?g|ico|webp|svg|bmp|gif|tiff?|avif|jxl|heic|tga|xpm|icns|pdf)$/i.exec(output)?.[0];
  if (extension && !isGif(output, options)) {
    const hint = /gif/i.test(extension) ? "; only --animate writes a GIF" : "";
    warn(output, [{ message: `written as a PNG, although its name ends in ${extension}${hint}` }]);
  }
  if (options.animate && !rom.animation) warn(inputName(input), [{ message: "no animation; wrote the still icon" }]);
  return true;
}
