/** Run as `gjs -c SCRIPT`. The declarations are the part of gjs that it uses. */
import { concat } from "../bytes/bytes.ts";
import type { Source } from "../bytes/source.ts";
import { draw } from "./draw.ts";

interface GioFile {
  read(cancel: null): {
    seek(offset: number, from: number, cancel: null): void;
    read_bytes(count: number, cancel: null): { toArray(): Uint8Array };
    query_info(attributes: string, cancel: null): { get_size(): number };
  };
  append_to(
    flags: number,
    cancel: null,
  ): {
    truncate(size: number, cancel: null): void;
    write_all(bytes: Uint8Array, cancel: null): void;
    close(cancel: null): void;
  };
}

declare const ARGV: string[];
declare const printerr: (line: string) => void;
declare const imports: {
  gi: { Gio: { File: { new_for_path(path: string): GioFile } } };
  system: { exit(status: number): void };
};

const FROM_START = 1;
const { File } = imports.gi.Gio;

function open(path: string): Source {
  const stream = File.new_for_path(path).read(null);
  const size = stream.query_info("standard::size", null).get_size();
  const read = (offset: number, length: number): Uint8Array => {
    if (offset >= size || length === 0) return new Uint8Array(0);
    stream.seek(offset, FROM_START, null);
    const bytes = stream.read_bytes(length, null).toArray();
    return bytes.length === 0 ? bytes : concat([bytes, read(offset + bytes.length, length - bytes.length)]);
  };
  return { read, size: () => size };
}

function write(path: string, png: Uint8Array): void {
  // Gio's `replace` would rename.
  const stream = File.new_for_path(path).append_to(0, null);
  stream.truncate(0, null);
  stream.write_all(png, null);
  stream.close(null);
}

imports.system.exit(draw(ARGV, { open, write, complain: printerr }));
