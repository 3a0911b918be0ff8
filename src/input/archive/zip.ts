import { isUtf8 } from "node:buffer";
import { fstatSync } from "node:fs";
import { createInflateRaw } from "node:zlib";
import yauzl from "yauzl";
import { crc32 } from "../../image/chunks.ts";
import { NdsThumbError } from "../../errors.ts";
import type { Rom } from "../../rom/rom.ts";
import { readAt } from "../../system/file.ts";
import { chunksOf, fileSource, type Source, streamSource, SUSPICION_LIMIT } from "../stream.ts";
import { checkEntryCount, damaged, encrypted, type Entry, readFirstRom } from "./entries.ts";
import { unpack } from "./gzip.ts";

const STORED = 0;
const DEFLATED = 8;
const UTF8_NAME = 0x800;

export async function readZip(fd: number): Promise<Rom> {
  return readFirstRom(await listEntries(fd).catch(blameArchive));
}

/** yauzl's own reader throws where nothing can catch it, if a damaged zip64 offset passes 2^53. */
class FileReader extends yauzl.RandomAccessReader {
  private readonly fd: number;

  constructor(fd: number) {
    super();
    this.fd = fd;
  }

  override read(
    buffer: Buffer,
    at: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    try {
      const bytes = Number.isSafeInteger(position + length) ? readAt(this.fd, position, length) : [];
      if (bytes.length < length) throw damaged("its index points past its end");
      buffer.set(bytes, at);
    } catch (error) {
      return done(error as Error);
    }
    done(null);
  }
}

async function listEntries(fd: number): Promise<Entry[]> {
  // Names stay undecoded because yauzl would refuse odd ones, which are harmless where nothing is extracted.
  const options = { decodeStrings: false, autoClose: false };
  const zip = await yauzl.fromRandomAccessReaderPromise(new FileReader(fd), fstatSync(fd).size, options);
  checkEntryCount(zip.entryCount);
  const entries: Entry[] = [];
  for await (const entry of zip.eachEntry()) {
    // Linux tools write UTF-8 names without saying so.
    const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_NAME : 0);
    entries.push({
      name: yauzl.getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false),
      size: entry.uncompressedSize,
      lead: 0,
      encrypted: entry.isEncrypted(),
      open: () => openEntry(fd, zip, entry),
    });
  }
  return entries;
}

async function openEntry(fd: number, zip: yauzl.ZipFile, entry: yauzl.Entry): Promise<Source> {
  const method = entry.compressionMethod;
  if (method !== STORED && method !== DEFLATED) {
    throw new NdsThumbError("unsupported-archive", `zip method ${method} is neither stored nor deflated`);
  }
  const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true }).catch(blameArchive);
  const packed = fileSource(fd, fileDataStart, entry.compressedSize);
  if (method === STORED && entry.uncompressedSize > SUSPICION_LIMIT) return packed;
  return streamSource(checked(method === STORED ? chunksOf(packed) : unpack(packed, createInflateRaw()), entry));
}

/** Holds the entry to its stated size, and to its CRC if it is small enough to be read to the end. */
async function* checked(chunks: AsyncIterable<Uint8Array>, entry: yauzl.Entry): AsyncGenerator<Uint8Array> {
  const small = entry.uncompressedSize <= SUSPICION_LIMIT;
  let size = 0;
  let crc = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > entry.uncompressedSize) throw damaged("an entry is larger than it claims");
    if (small) crc = crc32(chunk, crc);
    yield chunk;
  }
  if (small && crc !== entry.crc32) throw damaged("an entry fails its CRC");
}

/** yauzl's own errors are plain ones, told apart only by their words. */
function blameArchive(error: Error): never {
  if (error instanceof NdsThumbError || "syscall" in error) throw error;
  if (/encryption/.test(error.message)) throw encrypted();
  throw damaged(/^end of central directory/i.test(error.message) ? "its end is missing" : error.message);
}
