/** Deflate (RFC 1951), unpacked piece by piece in constant memory. The native compiler has no zlib stream. */
import { concat } from "../../bytes/bytes.ts";
import type { Source } from "../../bytes/source.ts";
import { cutShort, damaged } from "./errors.ts";
import {
  buildTable,
  DISTANCES,
  END_OF_BLOCK,
  KIND,
  LITERAL,
  LITERALS_AND_LENGTHS,
  MATCH,
  MAX_MATCH,
  VALUE_SHIFT,
  WIDTH,
} from "./huffman.ts";

/** How far back a match can reach. */
const HISTORY = 0x8000;
const MAX_PIECE = 0x10000;
const INPUT_SIZE = 0x8000;
/** More than a block's header can take. So much input is always there, in zeros if need be, before anything is decoded. */
const MARGIN = 1024;
/** No real stream takes more input than this for each byte of output. */
const MAX_PACKED_RATIO = 16;
const BLOCK_TYPE = { stored: 0, fixedCodes: 1, ownCodes: 2 } as const;
/** Among the coded widths, a lower symbol is a width itself, and the one above these is many zeros. */
const REPEAT_LAST = 16;
const FEW_ZEROS = 17;
const WIDTH_ORDER = new Uint8Array([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

export class Inflater {
  private readonly packed: Source;
  private readonly startOffset: number;
  private input: Uint8Array = new Uint8Array(0);
  /** Where `input` begins in `packed`, how much of it is real, and how far it has been decoded. */
  private inputOffset: number;
  private inputLength = 0;
  private bitsRead = 0;

  private output: Uint8Array = new Uint8Array(0);
  private written = 0;
  private dropped = 0;

  private block: "none" | "stored" | "coded" = "none";
  private isLastBlock = false;
  private storedLeft = 0;
  private literals: Int32Array = new Int32Array(0);
  private distances: Int32Array = new Int32Array(0);

  constructor(packed: Source, offset: number) {
    this.packed = packed;
    this.startOffset = offset;
    this.inputOffset = offset;
  }

  /** About `wanted` more bytes, or fewer, and none only at the end. The next call writes over them. */
  next(wanted: number): Uint8Array {
    const length = Math.min(wanted, MAX_PIECE);
    this.makeRoom(length + MAX_MATCH);
    const start = this.written;
    const end = start + length;
    while (this.written < end && !this.isFinished()) {
      this.refill();
      if (this.block === "none") this.startBlock();
      else if (this.block === "stored") this.copyStored(end);
      else this.decode(end);
      if (this.isPastInput()) throw cutShort();
      // Empty blocks without end would take time that no limit on unpacked bytes counts.
      const packedSize = this.endOffset() - this.startOffset;
      const unpackedSize = this.dropped + this.written;
      if (packedSize > 2 * MARGIN + MAX_PACKED_RATIO * unpackedSize) throw this.invalid();
    }
    return this.output.subarray(start, this.written);
  }

  /** How far `packed` has been used. Once `next` has given nothing, that is where the stream ends. */
  endOffset(): number {
    return this.inputOffset + Math.ceil(this.bitsRead / 8);
  }

  private isFinished(): boolean {
    return this.isLastBlock && this.block === "none";
  }

  private isPastInput(): boolean {
    return this.bitsRead > 8 * this.inputLength;
  }

  private makeRoom(room: number): void {
    if (this.written + room <= this.output.length) return;
    const history = this.output.subarray(Math.max(this.written - HISTORY, 0), this.written);
    if (history.length + room > this.output.length) this.output = new Uint8Array(history.length + room);
    this.output.set(history, 0);
    this.dropped += this.written - history.length;
    this.written = history.length;
  }

  private refill(): void {
    const used = Math.floor(this.bitsRead / 8);
    if (used + MARGIN < this.input.length) return;
    this.inputOffset += used;
    this.bitsRead -= 8 * used;
    // Most of an ordinary archive's entries are dropped after their first bytes.
    const size = this.input.length === 0 ? 3 * MARGIN : INPUT_SIZE;
    const bytes = this.packed.read(this.inputOffset, size);
    this.inputLength = bytes.length;
    this.input = bytes.length < size ? concat([bytes, new Uint8Array(MARGIN + 1)]) : bytes;
  }

  private take(count: number): number {
    const bits = bitsAt(this.input, this.bitsRead) & ((1 << count) - 1);
    this.bitsRead += count;
    return bits;
  }

  /** Running out of input makes whatever is decoded next look invalid. */
  private invalid(): Error {
    return this.isPastInput() ? cutShort() : damaged("its packed data is invalid");
  }

  private startBlock(): void {
    this.isLastBlock = this.take(1) === 1;
    const type = this.take(2);
    if (type === BLOCK_TYPE.stored) {
      this.startStoredBlock();
    } else if (type === BLOCK_TYPE.fixedCodes) {
      this.useCodes(fixedWidths(), LITERALS_AND_LENGTHS.length);
    } else if (type === BLOCK_TYPE.ownCodes) {
      // RFC 1951, 3.2.7: each count has five bits, and a least value that is added to them.
      const literalCount = 257 + this.take(5);
      const distanceCount = 1 + this.take(5);
      this.useCodes(this.readWidths(literalCount + distanceCount), literalCount);
    } else {
      throw this.invalid();
    }
  }

  /** At the next whole byte comes its size, and then that size with every bit flipped. */
  private startStoredBlock(): void {
    this.block = "stored";
    this.bitsRead = 8 * Math.ceil(this.bitsRead / 8);
    this.storedLeft = this.take(16);
    const flippedSize = this.take(16);
    if (flippedSize !== 0xffff - this.storedLeft) throw this.invalid();
  }

  private useCodes(widths: Uint8Array, literalCount: number): void {
    this.block = "coded";
    this.literals = buildTable(widths.subarray(0, literalCount), LITERALS_AND_LENGTHS);
    this.distances = buildTable(widths.subarray(literalCount), DISTANCES);
  }

  /** RFC 1951, 3.2.7: the widths of a block's codes are themselves coded, in runs. */
  private readWidths(count: number): Uint8Array {
    const table = buildTable(this.readWidthsOfWidthCodes(), LITERALS_AND_LENGTHS);
    const mask = table.length - 1;
    const input = this.input;
    const widths = new Uint8Array(count);
    let at = 0;
    while (at < count) {
      const entry = table[bitsAt(input, this.bitsRead) & mask]!;
      this.bitsRead += entry & WIDTH;
      if ((entry & KIND) !== LITERAL) throw this.invalid();
      const symbol = entry >> VALUE_SHIFT;
      if (symbol < REPEAT_LAST) {
        widths[at++] = symbol;
        continue;
      }
      const runEnd = at + this.readRunLength(symbol);
      if (runEnd > count || (symbol === REPEAT_LAST && at === 0)) throw this.invalid();
      // A run of zeros is there already.
      if (symbol === REPEAT_LAST) for (; at < runEnd; at++) widths[at] = widths[at - 1]!;
      at = runEnd;
    }
    return widths;
  }

  private readWidthsOfWidthCodes(): Uint8Array {
    const widths = new Uint8Array(WIDTH_ORDER.length);
    const given = 4 + this.take(4);
    for (let at = 0; at < given; at++) widths[WIDTH_ORDER[at]!] = this.take(3);
    return widths;
  }

  /** Each kind of run has a least length, and some bits that add to it. */
  private readRunLength(symbol: number): number {
    if (symbol === REPEAT_LAST) return 3 + this.take(2);
    if (symbol === FEW_ZEROS) return 3 + this.take(3);
    return 11 + this.take(7);
  }

  private copyStored(until: number): void {
    const from = this.bitsRead / 8;
    const bytes = this.input.subarray(from, from + Math.min(this.storedLeft, until - this.written));
    this.output.set(bytes, this.written);
    this.written += bytes.length;
    this.bitsRead += 8 * bytes.length;
    this.storedLeft -= bytes.length;
    if (this.storedLeft === 0) this.block = "none";
  }

  /** The hot loop. The native compiler inlines no call, so it spells out what `bitsAt` and `take` do. */
  private decode(until: number): void {
    const input = this.input;
    const output = this.output;
    const literals = this.literals;
    const distances = this.distances;
    const literalMask = literals.length - 1;
    const distanceMask = distances.length - 1;
    const inputEnd = 8 * (input.length - MARGIN);
    let position = this.bitsRead;
    let at = this.written;
    let kind = LITERAL;

    while (at < until && position < inputEnd) {
      const byte = position >> 3;
      const bits =
        (input[byte]! | (input[byte + 1]! << 8) | (input[byte + 2]! << 16) | (input[byte + 3]! << 24)) >>
        (position & 7);
      const entry = literals[bits & literalMask]!;
      position += entry & 15;
      kind = entry & KIND;
      if (kind === LITERAL) {
        output[at++] = entry >> 10;
        continue;
      }
      if (kind !== MATCH) break;
      const end = at + (entry >> 10) + ((bits >> (entry & 15)) & ~(-1 << ((entry >> 4) & 15)));
      position += (entry >> 4) & 15;

      const codeAt = position >> 3;
      const code = (input[codeAt]! | (input[codeAt + 1]! << 8) | (input[codeAt + 2]! << 16)) >> (position & 7);
      const distance = distances[code & distanceMask]!;
      position += distance & 15;
      const extraAt = position >> 3;
      const extra = (input[extraAt]! | (input[extraAt + 1]! << 8) | (input[extraAt + 2]! << 16)) >> (position & 7);
      let from = at - (distance >> 10) - (extra & ~(-1 << ((distance >> 4) & 15)));
      position += (distance >> 4) & 15;
      kind = from < 0 ? KIND : distance & KIND;
      if (kind !== MATCH) break;

      // A match may overlap itself, so each bulk copy takes only what is already there.
      while (end - at > 16) {
        const length = Math.min(end - at, at - from);
        output.set(output.subarray(from, from + length), at);
        at += length;
      }
      while (at < end) output[at++] = output[from++]!;
    }

    this.bitsRead = position;
    this.written = at;
    if (kind === END_OF_BLOCK) this.block = "none";
    else if (kind !== LITERAL && kind !== MATCH) throw this.invalid();
  }
}

/** At least the 16 bits from this one on. */
function bitsAt(input: Uint8Array, position: number): number {
  const at = position >> 3;
  return (input[at]! | (input[at + 1]! << 8) | (input[at + 2]! << 16)) >> (position & 7);
}

/** RFC 1951, 3.2.6: 288 literals and lengths, then 32 distances. */
function fixedWidths(): Uint8Array {
  const widths = new Uint8Array(288 + 32);
  for (let at = 0; at < widths.length; at++) widths[at] = at < 144 ? 8 : at < 256 ? 9 : at < 280 ? 7 : at < 288 ? 8 : 5;
  return widths;
}
