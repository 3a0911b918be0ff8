/** Finds the ROM in a file's bytes, loose or in an archive. Every program runs this, so it may use nothing of Node's. */
import { spells } from "../bytes/bytes.ts";
import type { Source } from "../bytes/source.ts";
import { NdsThumbError, type Warning } from "../errors.ts";
import { findHeader } from "../rom/detect-header.ts";
import { LOADER_SIZE, FILE_START_SIZE } from "../rom/layout.ts";
import { findRom } from "../rom/locate.ts";
import { printableBytes } from "../system/printable.ts";
import { mainRomIsDamaged, split, unsupported, withListing } from "./archive/errors.ts";
import { describeFormat, type Format, formatOf, isTar, ZIP } from "./archive/formats.ts";
import { gunzip, verifyGzip } from "./archive/gzip.ts";
import { type FoundRom, pickFromStream, pickRom } from "./archive/pick-rom.ts";
import { findInUnfinishedZip } from "./archive/unfinished-zip.ts";
import { listZip } from "./archive/zip.ts";
import { findIndex, type ZipIndex } from "./archive/zip-index.ts";
import { streamSource } from "./stream.ts";

/** Reads the same file through another program. */
export type Tools = (format: Format) => FoundRom;

/** A zip's end record with the longest comment. A file that starts as a zip gets more room, for padding. */
const END_REACH = 0x10100;
const PADDED_END_REACH = 4 * 1024 * 1024;
const SPAN_MARKER_SIZE = 4;

/** For a thumbnailer, which runs unasked on downloads. */
export function noTools(format: Format): FoundRom {
  throw unsupported(`reading ${describeFormat(format)} takes another program, and nds-thumb was told to start none`);
}

export function findInFile(file: Source, tools: Tools): FoundRom {
  const found = findByFormat(file, tools);
  // Refused this late, because a refusal inside readWithTools would make the next tool unpack the archive again.
  // An unfinished zip is let through, as its game may still arrive.
  if (found.replacesSuspect === true && found.isUnfinished !== true) throw mainRomIsDamaged();
  return found;
}

function findByFormat(file: Source, tools: Tools): FoundRom {
  const start = file.read(0, FILE_START_SIZE);
  const format = formatOf(start);
  if (format === null) {
    const rom = findRom(file, start, "loose");
    if (rom !== null) return { rom, entry: null, isOneOfSeveral: false };
    const index = findIndex(file, END_REACH);
    if (index === null) throw new NdsThumbError("not-a-rom", "not a Nintendo DS ROM");
    return findInZip(file, index, tools);
  }
  if (format.id === "zip") {
    const index = findIndex(file, PADDED_END_REACH);
    if (index !== null && !isOfInnerZip(index)) return findInZip(file, index, tools);
    if (spells(start, 0, "PK\x07\x08")) throw split();
    return findInUnfinishedZip(file);
  }
  if (format.id === "tar") return findInTar(file, format, tools);
  if (format.id !== "gzip") return tools(format);

  const unpacked = streamSource(gunzip(file, false));
  if (isTar(unpacked.read(0, FILE_START_SIZE))) return findInTar(unpacked, { ...format, id: "tar.gz" }, tools);
  return pickFromStream(unpacked, () => verifyGzip(file));
}

/** For a file that starts as a zip. An index that was written for a later start is that of a zip which is stored in it. */
function isOfInnerZip(index: ZipIndex): boolean {
  return index.shift > SPAN_MARKER_SIZE;
}

function findInZip(file: Source, index: ZipIndex, tools: Tools): FoundRom {
  const list = listZip(file, index);
  try {
    return pickRom(list);
  } catch (error) {
    if (!(error instanceof NdsThumbError) || error.code !== "unsupported-archive") throw error;
    return findWithOtherMethod(tools, error);
  }
}

function findWithOtherMethod(tools: Tools, ownFailure: NdsThumbError): FoundRom {
  try {
    return tools({ ...ZIP, description: "this zip's compression method" });
  } catch (error) {
    if (!(error instanceof NdsThumbError)) throw error;
    throw withListing(error, ownFailure);
  }
}

/** A tar's header is as long as a loader, so a ROM that comes first can be read even where no tool can. */
function findInTar(tar: Source, format: Format, tools: Tools): FoundRom {
  try {
    return tools(format);
  } catch (error) {
    if (!(error instanceof NdsThumbError) || error.code !== "unsupported-archive") throw error;
    const start = tar.read(0, FILE_START_SIZE);
    const rom = findHeader(start) === LOADER_SIZE ? findRom(tar, start, "other-entry") : null;
    if (rom === null) throw error;
    return { rom, entry: null, isOneOfSeveral: false };
  }
}

export function archiveWarnings(found: FoundRom): Warning[] {
  const warnings: Warning[] = [];
  if (found.isUnfinished === true) {
    const message =
      "the archive is unfinished: it is still being written, was cut short, or is one part of a split archive";
    warnings.push({ code: "unfinished-archive", message });
  }
  if (found.isOneOfSeveral) {
    const name = printableBytes(new TextEncoder().encode(found.entry ?? ""));
    warnings.push({ code: "several-roms", message: `the archive holds several ROMs; this is the first, ${name}` });
  }
  return warnings;
}
