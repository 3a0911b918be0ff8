/** Reading the files that the doctor was given, which is what takes its time. */
import { PATHS_A_CALL } from "../freedesktop/gio.ts";
import { type NoIcon, scanFile } from "../input/scan.ts";
import type { ListedFile } from "../input/walk.ts";
import type { Desktop } from "./desktop.ts";
import { describeFiles, type RomFile } from "./rom-file.ts";

export type OnProgress = (done: number, total: number) => void;

interface ReadFiles {
  readonly withIcon: RomFile[];
  readonly withoutIcon: { readonly file: ListedFile; readonly scanned: NoIcon }[];
}

export function readFiles(files: readonly ListedFile[], desktop: Desktop, onProgress: OnProgress): ReadFiles {
  const { withIcon, withoutIcon }: ReadFiles = { withIcon: [], withoutIcon: [] };
  // In batches, so that the time which gio takes shows as progress too.
  for (let start = 0; start < files.length; start += PATHS_A_CALL) {
    const roms: ListedFile[] = [];
    for (const [index, file] of files.slice(start, start + PATHS_A_CALL).entries()) {
      onProgress(start + index, files.length);
      const scanned = scanFile(file, desktop.env);
      if (scanned.kind === "rom") roms.push(file);
      else if (scanned.kind !== "other" || file.namedAs !== null) withoutIcon.push({ file, scanned });
    }
    withIcon.push(...describeFiles(roms, desktop));
  }
  return { withIcon, withoutIcon };
}
