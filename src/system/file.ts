import { closeSync, constants, fstatSync, openSync, type PathLike, readSync } from "node:fs";
import type { Source } from "../bytes/source.ts";
import { NdsThumbError } from "../errors.ts";

/** Opens a regular file. It is generic because the native compiler needs to know that its paths are strings. */
export function openFile<Path extends PathLike>(path: Path): number {
  // Without O_NONBLOCK, opening a FIFO waits for a writer.
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const stats = fstatSync(fd);
  if (stats.isFile()) return fd;
  closeSync(fd);
  throw new NdsThumbError("io", stats.isDirectory() ? "is a folder" : "is a pipe or device, not a regular file");
}

/** Up to `length` bytes. Network file systems may give fewer than they have, so only an empty read ends the file. */
export function readAt(fd: number, offset: number, length: number): Uint8Array {
  const bytes = Buffer.alloc(length);
  let filled = 0;
  while (filled < length) {
    const count = readSync(fd, bytes, filled, length - filled, offset + filled);
    if (count === 0) break;
    filled += count;
  }
  return bytes.subarray(0, filled);
}

export function fileSource(fd: number): Source {
  return { read: (offset, length) => readAt(fd, offset, length), size: () => fstatSync(fd).size };
}
