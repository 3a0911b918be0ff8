import { rmSync } from "node:fs";
import { dirname } from "node:path";
import { writeAtomically } from "../output/atomic-file.ts";
import { makeFolders } from "../output/folders.ts";
import { onFile } from "../system/failure.ts";
import { isRoot } from "../system/programs.ts";
import { refuseUserLinks } from "./account.ts";
import type { Target } from "./target.ts";

export interface PlannedFile {
  readonly path: string;
  readonly content: Uint8Array | string;
  readonly executable?: boolean;
}

/** A fixed ending, so that data/remove.sh finds what a broken-off install left. */
const UNFINISHED = ".nds-thumb-new";

/** Renames into place: the old file may be running, or be a link. */
export function putFile(target: Target, { path, content, executable }: PlannedFile): void {
  // What root installs is for everyone, however private its umask. That holds for the programs that it starts too.
  if (isRoot()) process.umask(0o022);
  const place = target.destdir + path;
  refuseUserLinks(dirname(place));
  // The XDG specification wants a user's new folders to be private.
  makeFolders(dirname(place), target.kind === "user" ? 0o700 : 0o755);
  onFile(place, () => {
    rmSync(place + UNFINISHED, { force: true });
    writeAtomically(place, place + UNFINISHED, content, executable ? 0o755 : 0o644);
  });
}
