/** `nds-thumb export` */
import { mkdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { withoutExtension } from "../input/rom-names.ts";
import { writePicture } from "../output/picture-file.ts";
import { onFile } from "../system/failure.ts";
import { type Env, toBytes } from "../system/names.ts";
import { type Job, runBatch } from "./batch.ts";
import { encode, type PictureOptions } from "./render.ts";

export interface ExportOptions extends PictureOptions {
  readonly output: string;
}

export function exportIcons(inputs: readonly string[], options: ExportOptions, env: Env): Promise<boolean> {
  const claimName = uniqueNames();
  let lastFolder = "";
  const makeFolder = (folder: string): void => {
    if (folder !== lastFolder) onFile(folder, () => mkdirSync(toBytes(folder), { recursive: true }));
    lastFolder = folder;
  };

  const job: Job = (file, read) => {
    const rom = read();
    const output = `${options.output.replace(/\/+$/, "")}/${claimName(file.relative)}`;
    const picture = onFile(file.path, () => encode(rom, output, options));
    makeFolder(dirname(output));
    onFile(output, () => writePicture(toBytes(output), picture));
    return options.animate && !rom.animation ? "exported as stills (no animation)" : "exported";
  };
  makeFolder(options.output);
  return runBatch(inputs, "exported", job, env);
}

/** `Game.png`, then `Game.zip.png`, then `Game (2).png`. Case is ignored, as it is on the SD cards that icons go to. */
function uniqueNames(): (relative: string) => string {
  const taken = new Set<string>();
  const lastNumbers = new Map<string, number>();
  const key = (name: string): string => name.normalize().toLowerCase();
  return (relative) => {
    const stem = join(dirname(relative), withoutExtension(basename(relative)));
    let name = taken.has(key(stem)) ? relative : stem;
    while (taken.has(key(name))) {
      const number = (lastNumbers.get(key(stem)) ?? 1) + 1;
      lastNumbers.set(key(stem), number);
      name = `${stem} (${number})`;
    }
    taken.add(key(name));
    return `${name}.png`;
  };
}
