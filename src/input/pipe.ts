/** Input that is no file. An archive is read in any order, so it is copied, still packed, to a nameless file. */
import { closeSync, mkdtempSync, openSync, readSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Source } from "../bytes/source.ts";
import { findHeader } from "../rom/detect-header.ts";
import { FILE_START_SIZE } from "../rom/layout.ts";
import { onFile, whenReady } from "../system/failure.ts";
import { readAt } from "../system/file.ts";
import { tooLarge } from "./archive/errors.ts";
import { formatOf, ZIP } from "./archive/formats.ts";
import { MAX_UNPACKED } from "./archive/pick-rom.ts";
import { streamSource } from "./stream.ts";

/** Bytes to read a ROM from. */
export interface Input {
  readonly source: Source;
  /** An open file with all of them, for a tool. */
  fd(): number;
}

const PIECE = 0x10000;
/** How long a program in front of a zip may be. */
const MAX_STUB = 1024 * 1024;

/** Gives `use` a file with no name, which is made when it is first asked for. */
export function withNamelessFile<Result>(use: (append: (bytes: Uint8Array) => number) => Result): Result {
  let fd = -1;
  const append = (bytes: Uint8Array): number => {
    if (fd < 0) {
      const folder = mkdtempSync(join(tmpdir(), "nds-thumb-"));
      try {
        fd = openSync(join(folder, "archive"), "a+");
      } finally {
        // By name, because removing a whole folder takes one more file descriptor.
        rmSync(join(folder, "archive"), { force: true });
        rmdirSync(folder);
      }
    }
    writeFileSync(fd, bytes);
    return fd;
  };
  try {
    return use((bytes) => onFile(tmpdir(), () => append(bytes)));
  } finally {
    if (fd >= 0) closeSync(fd);
  }
}

/** Takes no more from the pipe than a read calls for: it may never end. */
export function pipeInput(pipe: number, append: (bytes: Uint8Array) => number): Input {
  const buffer = Buffer.alloc(PIECE);
  const take = (): Uint8Array =>
    buffer.subarray(
      0,
      whenReady(() => readSync(pipe, buffer)),
    );
  let head = Buffer.alloc(0);
  const extendHead = (length: number): void => {
    for (let before = -1; head.length < length && head.length > before; head = Buffer.concat([head, take()])) {
      before = head.length;
    }
  };
  extendHead(FILE_START_SIZE);
  let isArchive = formatOf(head) !== null;
  if (!isArchive && findHeader(head) < 0) {
    extendHead(MAX_STUB);
    isArchive = ["#!", "MZ", "\x7fE"].includes(head.toString("latin1", 0, 2)) && head.includes(ZIP.signature);
  }
  const pending: Uint8Array[] = [head];
  const next = (): Uint8Array => pending.pop() ?? take();

  let copied = 0;
  const copyTo = (end: number): number => {
    for (let piece = head as Uint8Array; copied < end && piece.length > 0; copied += piece.length) {
      if (copied > MAX_UNPACKED) throw tooLarge("8 GiB on a pipe");
      append((piece = next()));
    }
    return append(new Uint8Array(0));
  };
  const copy: Source = {
    read: (offset, length) => readAt(copyTo(offset + length), offset, length),
    size: () => (copyTo(Infinity), copied),
  };
  return { source: isArchive ? copy : streamSource(next), fd: () => copyTo(Infinity) };
}
