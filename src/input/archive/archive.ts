import { randomUUID } from "node:crypto";
import { closeSync, openSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Rom } from "../../rom/rom.ts";
import { asFailure, onFile } from "../../system/failure.ts";
import type { Env } from "../../system/names.ts";
import { chunksOf, fileSource, type Source } from "../stream.ts";
import { readGzip } from "./gzip.ts";
import { readWithSevenZip } from "./seven-zip.ts";
import { readZip } from "./zip.ts";

export type ArchiveKind = "zip" | "7z" | "gzip";

/** `expected`: whether a gzip file's own name is a ROM's. */
export async function readArchiveFile(kind: ArchiveKind, fd: number, expected: boolean, env: Env): Promise<Rom> {
  if (kind === "gzip") return readGzip(fileSource(fd), expected);
  if (kind === "7z") return readWithSevenZip(fd, env);
  return readZip(fd).catch((error: unknown) => {
    // Deflate64, bzip2 and LZMA are rare in a zip, and 7-Zip reads them all.
    if (asFailure(error).code === "unsupported-archive") return readWithSevenZip(fd, env);
    throw error;
  });
}

/** A zip or 7z has its index at the end, so a stream of one is first copied, still packed, to a nameless file. */
export async function readArchiveStream(kind: ArchiveKind, source: Source, env: Env): Promise<Rom> {
  if (kind === "gzip") return readGzip(source, true);
  const path = join(tmpdir(), `nds-thumb-${randomUUID()}`);
  const fd = onFile(tmpdir(), () => openSync(path, "wx+", 0o600));
  try {
    unlinkSync(path);
    for await (const chunk of chunksOf(source)) onFile(tmpdir(), () => writeFileSync(fd, chunk));
    return await readArchiveFile(kind, fd, true, env);
  } finally {
    closeSync(fd);
  }
}
