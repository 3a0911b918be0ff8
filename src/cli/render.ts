/** `nds-thumb IN OUT` */
import { toPng } from "../image/png.ts";
import { writePicture } from "../output/picture-file.ts";
import { NdsThumbError } from "../errors.ts";
import type { Rom } from "../rom/rom.ts";
import { about, onFile } from "../system/failure.ts";
import { type Env, toBytes } from "../system/names.ts";
import { inputName, readInput } from "./input.ts";
import { STDOUT, warn, writeOut } from "./terminal.ts";

export interface PictureOptions {
  readonly size: number;
  readonly animate?: boolean;
}

export async function encode(rom: Rom, output: string, { size, animate }: PictureOptions): Promise<Uint8Array> {
  if (!animate) return toPng(rom.icon, size);
  if (/\.gif$/i.test(output)) return (await import("../image/gif.ts")).toGif(rom, size);
  return (await import("../image/apng.ts")).toApng(rom, size);
}

export async function render(input: string, output: string, options: PictureOptions, env: Env): Promise<boolean> {
  if (output === "-" && (await import("node:tty")).isatty(STDOUT)) {
    throw new NdsThumbError("io", "standard output: is a terminal; redirect it, or name a file");
  }
  const blameInput = (error: unknown): never => {
    throw about(inputName(input), error);
  };
  const rom = await readInput(input, env).catch(blameInput);
  const picture = await encode(rom, output, options).catch(blameInput);
  if (output === "-") writeOut(picture);
  else onFile(output, () => writePicture(toBytes(output), picture));

  warn(inputName(input), rom.warnings);
  if (options.animate && !rom.animation) warn(inputName(input), [{ message: "no animation; wrote the still icon" }]);
  return true;
}
