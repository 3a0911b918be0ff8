/** What installs software on a DSi or a 3DS. GBATEK, "3DS Files - Title Installation Archive (CIA)". */
import { spells } from "../bytes/bytes.ts";
import { readNumber } from "../bytes/fields.ts";
import type { Source } from "../bytes/source.ts";
import { NdsThumbError } from "../errors.ts";

const CIA = {
  headerSize: { offset: 0x00, size: 4 },
  certificatesSize: { offset: 0x08, size: 4 },
  ticketSize: { offset: 0x0c, size: 4 },
  tmdSize: { offset: 0x10, size: 4 },
} as const;
const CIA_HEADER_SIZE = 0x2020;
/** No real part before the content comes near this. */
const MAX_PART_SIZE = 0x100000;

/** The title's metadata, which is big-endian. It ends in a record for each content. */
const TMD = { titleId: 0x18c, records: 0xb04, firstContentType: 0xb0b, recordSize: 0x30 } as const;

/** Where the ROM in a CIA begins; -1 if this is no CIA. */
export function ciaContentOffset(source: Source, start: Uint8Array): number {
  if (readNumber(start, CIA.headerSize) !== CIA_HEADER_SIZE) return -1;
  const certificatesSize = readNumber(start, CIA.certificatesSize);
  const ticketSize = readNumber(start, CIA.ticketSize);
  const tmdSize = readNumber(start, CIA.tmdSize);
  const hasRecords = tmdSize > TMD.records && (tmdSize - TMD.records) % TMD.recordSize === 0;
  if (!hasRecords || Math.max(certificatesSize, ticketSize, tmdSize) > MAX_PART_SIZE) return -1;

  const tmdOffset = aligned(CIA_HEADER_SIZE) + aligned(certificatesSize) + aligned(ticketSize);
  const tmd = source.read(tmdOffset, TMD.records + TMD.recordSize);
  if (tmd.length < TMD.records + TMD.recordSize) throw ciaIsCut();
  const isDsiWare = spells(tmd, TMD.titleId, "\x00\x04") && tmd[TMD.titleId + 2]! >> 4 === 8;
  if (!isDsiWare) throw is3ds();
  if (tmd[TMD.firstContentType]! & 1) throw ciaIsEncrypted();
  return tmdOffset + aligned(tmdSize);
}

function aligned(size: number): number {
  return Math.ceil(size / 64) * 64;
}

export function ciaIsCut(): NdsThumbError {
  return new NdsThumbError("truncated", "truncated: this CIA ends before its ROM's header");
}

export function ciaIsEncrypted(): NdsThumbError {
  return new NdsThumbError("encrypted-rom", "this CIA's DSiWare is encrypted");
}

function is3ds(): NdsThumbError {
  return new NdsThumbError("not-a-rom", "this is 3DS software, whose icons nds-thumb does not read");
}

/** Throws for the files that people take for DS ROMs, and that we can name but not read. */
export function refuseSimilarFormats(start: Uint8Array): void {
  // Homebrew, a banner and an icon; then a cartridge and a program.
  if (spells(start, 0, "3DSX") || spells(start, 0, "CBMD") || spells(start, 0, "SMDH")) throw is3ds();
  if (spells(start, 0x100, "NCSD") || spells(start, 0x100, "NCCH")) throw is3ds();
  if (spells(start, 0, "\0\0\0\x20Is")) {
    throw new NdsThumbError("encrypted-rom", "this is a TAD, or a Wii's WAD, and those are always encrypted");
  }
}
