/** `nds-thumb export` */
import { statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { hasArchiveName, hasRomName, withoutExtension } from "../input/rom-names.ts";
import type { ListedFile } from "../input/walk.ts";
import { makeFolders } from "../output/folders.ts";
import { savePicture } from "../output/save-picture.ts";
import { onFile, orNull } from "../system/failure.ts";
import { type Env, toBytes } from "../system/names.ts";
import { type Batch, runBatch } from "./batch.ts";
import { encode, type PictureOptions } from "./render.ts";

export interface ExportOptions extends PictureOptions {
  readonly output: string;
}

const CLAIM_ORDER = { romName: 0, otherName: 1, bin: 2, archiveOrBanner: 3 };

export function exportIcons(inputs: readonly string[], options: ExportOptions, env: Env): Promise<boolean> {
  const claimName = uniqueNames();
  const outputFolder = options.output.replace(/\/+$/, "");
  // Most files go where the last one went, which saves a system call for each.
  let lastFolder = "";
  const makeFolder = (folder: string): void => {
    if (folder !== lastFolder) makeFolders(folder);
    lastFolder = folder;
  };

  const job: Batch["job"] = (file, scan) => {
    const scanned = scan();
    if (scanned.kind !== "rom") return scanned;
    const { rom } = scanned;
    const output = `${outputFolder}/${claimName(file.relative)}`;
    const picture = onFile(file.path, () => encode(rom, output, options));
    makeFolder(dirname(output));
    onFile(output, () => {
      // We chose this name, not the user, so a pipe or device that has it is not written to.
      const old = orNull(() => statSync(toBytes(output), { throwIfNoEntry: false }));
      if (old && !old.isFile()) throw new NdsThumbError("io", "not overwritten: it exists and is not a PNG or GIF");
      savePicture(output, picture, options.force);
    });
    return options.animate && !rom.animation ? "exported as stills (no animation)" : "exported";
  };
  makeFolder(options.output);
  return runBatch(inputs, { verb: "exported", job, tools: options.tools, rank: claimOrder }, env);
}

/** A ROM gets the plain name before a banner file or an archive beside it does. */
function claimOrder({ relative }: ListedFile): number {
  if (hasRomName(relative)) return CLAIM_ORDER.romName;
  if (hasArchiveName(relative) || /\.bnr$/i.test(relative)) return CLAIM_ORDER.archiveOrBanner;
  if (/\.bin$/i.test(relative)) return CLAIM_ORDER.bin;
  return CLAIM_ORDER.otherName;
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
