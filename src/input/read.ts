/** From a file, a stream or bytes to a ROM. Archive code loads only when there is an archive. */
import { closeSync } from "node:fs";
import { START_SIZE } from "../rom/layout.ts";
import { findHeader } from "../rom/locate.ts";
import { parseRom, type Rom } from "../rom/rom.ts";
import { type Env, toBytes } from "../system/names.ts";
import type { ArchiveKind } from "./archive/archive.ts";
import { openFile, readAt, readRomBytes } from "../system/file.ts";
import { hasRomName } from "./rom-names.ts";
import { readSource, streamSource } from "./stream.ts";

const SIGNATURES: readonly (readonly [ArchiveKind, string])[] = [
  ["zip", "PK\x03\x04"],
  ["zip", "PK\x05\x06"],
  ["7z", "7z\xbc\xaf\x27\x1c"],
  ["gzip", "\x1f\x8b\x08"],
];

/** A ROM's title can spell any signature, so a sound header at the very start wins. */
function archiveKind(start: Uint8Array): ArchiveKind | null {
  const first = String.fromCharCode(...start.subarray(0, 6));
  const [kind] = SIGNATURES.find(([, signature]) => first.startsWith(signature)) ?? [];
  return kind && findHeader(start) !== 0 ? kind : null;
}

export async function readPath(path: string, env: Env): Promise<Rom> {
  const fd = openFile(toBytes(path));
  try {
    return await readOpenFile(fd, hasRomName(path.replace(/\.gz$/i, "")), env);
  } finally {
    closeSync(fd);
  }
}

export async function readOpenFile(fd: number, expected: boolean, env: Env): Promise<Rom> {
  const start = readAt(fd, 0, START_SIZE);
  const kind = archiveKind(start);
  if (!kind) return parseRom(readRomBytes(fd, start));
  return (await import("./archive/archive.ts")).readArchiveFile(kind, fd, expected, env);
}

export async function readStream(chunks: AsyncIterable<Uint8Array>, env: Env): Promise<Rom> {
  const source = streamSource(chunks);
  try {
    const kind = archiveKind(await source.read(0, START_SIZE));
    if (!kind) return await readSource(source, true);
    return await (await import("./archive/archive.ts")).readArchiveStream(kind, source, env);
  } finally {
    await source.close();
  }
}
