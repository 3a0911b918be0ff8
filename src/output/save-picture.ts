/** How `nds-thumb IN OUT` and `export` write a picture. */
import { dirname } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { hasValidMark, withMark } from "../image/mark.ts";
import { toBytes } from "../system/names.ts";
import { writePicture } from "./picture-file.ts";

/** Adds the mark. Without `force`, it replaces a picture only if we wrote that and it has not changed since. */
export function savePicture(path: string, picture: Uint8Array, force: boolean = false): void {
  writePicture(toBytes(path), toBytes(dirname(path)), withMark(picture), (old) => {
    // Before 1.8.0 pictures had no mark, so one of those is known only by its bytes.
    if (force || hasValidMark(old) || Buffer.compare(old, picture) === 0) return;
    const cause = "this picture has been edited, or lacks nds-thumb's mark";
    throw new NdsThumbError("io", `not overwritten: ${cause}. To replace it, delete it or add --force`);
  });
}
