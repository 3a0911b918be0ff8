import { closeSync, constants, existsSync, openSync, type PathLike, statSync, unlinkSync, writeSync } from "node:fs";
import { PNG_SIGNATURE } from "../image/chunks.ts";
import { fileSource, openFile, readAt } from "../system/file.ts";
import { NdsThumbError } from "../errors.ts";
import { FILE_START_SIZE } from "../rom/layout.ts";
import { findRom } from "../rom/locate.ts";
import { errnoOf } from "../system/errno.ts";

/** An older picture up to this size is put back if its replacement cannot be written. Ours are all smaller. */
const MAX_RESTORED = 16 * 1024 * 1024;

/** What file systems answer, in a folder that exists, to a name that they cannot hold, such as `a:b` on exFAT. */
export const REFUSED_NAME_ERRNOS: readonly string[] = ["ENOENT", "EINVAL", "E22", "EILSEQ", "E84"];

export function refusedName(): NdsThumbError {
  return new NdsThumbError("io", "the file system does not accept this name");
}

/**
 * Whether to write over the picture or empty file that is already there. It throws to refuse. It gets no bytes of a
 * picture that is larger than MAX_RESTORED.
 */
type CheckOld = (old: Uint8Array) => boolean;

/** Writes in place, never by renaming: tumbler holds the output open. `folder` is the one that `path` is in. */
export function writePicture<Path extends PathLike>(
  path: Path,
  folder: Path,
  picture: Uint8Array,
  checkOld?: CheckOld,
): void {
  let fd: number;
  try {
    fd = openSync(path, constants.O_WRONLY | constants.O_CREAT | constants.O_EXCL);
  } catch (error) {
    if (REFUSED_NAME_ERRNOS.includes(errnoOf(error))) {
      throw existsSync(folder) ? refusedName() : new NdsThumbError("io", "the folder to write it in does not exist");
    }
    if (errnoOf(error) !== "EEXIST") throw error;
    overwrite(path, picture, checkOld);
    return;
  }
  try {
    writeAndClose(fd, picture);
  } catch (error) {
    unlinkSync(path);
    throw error;
  }
}

function overwrite<Path extends PathLike>(path: Path, picture: Uint8Array, checkOld?: CheckOld): void {
  const stats = statSync(path);
  if (!stats.isFile()) {
    writeToDevice(path, picture);
    return;
  }
  const old = stats.size === 0 ? new Uint8Array(0) : readOldPicture(path, stats.size);
  if (checkOld && !checkOld(old)) return;
  const fd = openEmptied(path);
  try {
    writeAndClose(fd, picture);
  } catch (error) {
    restore(path, old);
    throw error;
  }
}

function writeToDevice<Path extends PathLike>(path: Path, picture: Uint8Array): void {
  // This open fails at once on a FIFO that nobody reads, where the blocking one would hang.
  const probe = openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
  try {
    writeAndClose(openEmptied(path), picture);
  } finally {
    closeSync(probe);
  }
}

/** Throws unless the file is a picture: `nds-thumb *.nds` must not destroy the second ROM. */
function readOldPicture<Path extends PathLike>(path: Path, size: number): Uint8Array {
  const fd = openFile(path);
  try {
    const start = readAt(fd, 0, FILE_START_SIZE);
    if (!startsLikePicture(start) || readsAsRom(fd, start)) {
      throw new NdsThumbError("io", "not overwritten: it exists and is not a PNG or GIF");
    }
    return readAt(fd, 0, size <= MAX_RESTORED ? size : 0);
  } finally {
    closeSync(fd);
  }
}

function startsLikePicture(start: Uint8Array): boolean {
  const signature = Buffer.from(start.subarray(0, PNG_SIGNATURE.length));
  return signature.equals(PNG_SIGNATURE) || ["GIF87a", "GIF89a"].includes(signature.toString("latin1").slice(0, 6));
}

/** A ROM begins with its title, which is free to spell a picture's signature. */
function readsAsRom(fd: number, start: Uint8Array): boolean {
  return findRom(fileSource(fd), start, "loose") !== null;
}

function restore<Path extends PathLike>(path: Path, old: Uint8Array): void {
  try {
    writeAndClose(openEmptied(path), old);
  } catch {
    closeSync(openEmptied(path));
  }
}

function openEmptied<Path extends PathLike>(path: Path): number {
  return openSync(path, constants.O_WRONLY | constants.O_TRUNC);
}

function writeAndClose(fd: number, bytes: Uint8Array): void {
  try {
    let written = 0;
    while (written < bytes.length) written += writeSync(fd, bytes, written, bytes.length - written);
  } finally {
    closeSync(fd);
  }
}
