/** Input from a pipe. It takes no more than a read calls for, because a pipe may never end. */
import { readSync } from "node:fs";
import type { Source } from "../bytes/source.ts";
import { findHeader } from "../rom/detect-header.ts";
import { FILE_START_SIZE } from "../rom/layout.ts";
import { whenReady } from "../system/failure.ts";
import { readAt } from "../system/file.ts";
import { tooLarge } from "./archive/errors.ts";
import { formatOf, ZIP } from "./archive/formats.ts";
import { MAX_UNPACKED } from "./archive/pick-rom.ts";
import type { NamelessFile } from "./nameless-file.ts";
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
/** Those of a script, a Windows program and an ELF program. */
const STUB_STARTS = ["#!", "MZ", "\x7fE"];

/** A ROM is read as it goes by. An archive is read in any order, so it is copied, still packed, to `copy`. */
export function pipeInput(fd: number, copy: NamelessFile): Input {
  const pipe = new Pipe(fd);
  let copied = 0;

  function copyUpTo(end: number): void {
    while (copied < end) {
      if (copied > MAX_UNPACKED) throw tooLarge("8 GiB on a pipe");
      const piece = pipe.next();
      if (piece.length === 0) return;
      copy.append(piece);
      copied += piece.length;
    }
  }

  function read(offset: number, length: number): Uint8Array {
    copyUpTo(offset + length);
    return readAt(copy.fd(), offset, length);
  }

  function size(): number {
    copyUpTo(Infinity);
    return copied;
  }

  function wholeCopy(): number {
    copyUpTo(Infinity);
    return copy.fd();
  }

  const source = startsAsArchive(pipe) ? { read, size } : streamSource(() => pipe.next());
  return { source, fd: wholeCopy };
}

function startsAsArchive(pipe: Pipe): boolean {
  const start = pipe.peek(FILE_START_SIZE);
  if (formatOf(start) !== null) return true;
  if (findHeader(start) >= 0) return false;
  const stub = pipe.peek(MAX_STUB);
  return STUB_STARTS.includes(stub.toString("latin1", 0, 2)) && stub.includes(ZIP.signature);
}

class Pipe {
  private readonly fd: number;
  private readonly buffer = Buffer.alloc(PIECE);
  /** What `peek` has read, and `next` has not given yet. */
  private ahead = Buffer.alloc(0);

  constructor(fd: number) {
    this.fd = fd;
  }

  /** At least the next `length` bytes, if there are so many. They are not used up. */
  peek(length: number): Buffer {
    while (this.ahead.length < length) {
      const piece = this.read();
      if (piece.length === 0) break;
      this.ahead = Buffer.concat([this.ahead, piece]);
    }
    return this.ahead;
  }

  /** Some more bytes, and none only at the end. The next call may write over them. */
  next(): Uint8Array {
    if (this.ahead.length === 0) return this.read();
    const piece = this.ahead;
    this.ahead = Buffer.alloc(0);
    return piece;
  }

  private read(): Buffer {
    const count = whenReady(() => readSync(this.fd, this.buffer));
    return this.buffer.subarray(0, count);
  }
}
