/** How `nds-thumb IN OUT` and `export` write a picture. */
import { statSync } from "node:fs";
import { dirname } from "node:path";
import { NdsThumbError } from "../errors.ts";
import { hasValidMark, withMark } from "../image/mark.ts";
import { toBytes } from "../system/names.ts";
import { writePicture } from "./picture-file.ts";

/** Adds the mark. Without `force`, it replaces a picture only if it is ours, unchanged, and has no other hard link. */
export function savePicture(path: string, picture: Uint8Array, force: boolean = false): void {
  const marked = withMark(picture);
  writePicture(toBytes(path), toBytes(dirname(path)), marked, (old) => {
    if (force) return true;
    // Before 1.8.0 pictures had no mark, so one of those is known only by its bytes.
    const isSame = marked.equals(old) || Buffer.compare(old, picture) === 0;
    const { nlink, size } = statSync(toBytes(path));
    if (nlink > 1) {
      if (isSame) return false;
      const cause = "this picture has other hard links, which would change too";
      throw new NdsThumbError("io", `not overwritten: ${cause}. To replace it, delete it first`);
    }
    if (size === 0 || isSame || hasValidMark(old)) return true;
    const cause = "this picture has been edited, or lacks nds-thumb's mark";
    throw new NdsThumbError("io", `not overwritten: ${cause}. To replace it, delete it or add --force`);
  });
}
