/** The values that have codes of 8 bits. */
export const VALUE_COUNT = 144;

const MIN_MATCH = 3;
const MAX_MATCH = 258;
const END_OF_BLOCK = 256;
const ADLER_MODULUS = 65521;

/**
 * Writes runs of equal bytes as a zlib stream (RFC 1950) of one block with the fixed codes (RFC 1951, 3.2.6).
 * A scaled icon is nothing but runs, so the work follows their number and not the picture's area. Setting up zlib
 * alone costs more than the rest of a thumbnail.
 */
export class RunDeflater {
  private readonly bytes: Uint8Array;
  private length = 0;
  private pending = 0;
  private pendingCount = 0;
  private adlerLow = 1;
  private adlerHigh = 0;

  constructor(runCount: number, byteCount: number) {
    // A run costs a literal and one odd match at most, and 13 bits for each longest match.
    this.bytes = new Uint8Array(16 + 4 * runCount + Math.ceil(byteCount / 128));
    this.writeBits(0x0178, 16); // zlib header: deflate, no dictionary
    this.writeBits(0b011, 3); // last block, fixed codes
  }

  /** Adds `count` bytes of `value`, which must be below VALUE_COUNT. */
  add(value: number, count: number): void {
    this.adlerHigh = (this.adlerHigh + count * this.adlerLow + (value * count * (count + 1)) / 2) % ADLER_MODULUS;
    if (value > 0) this.adlerLow = (this.adlerLow + value * count) % ADLER_MODULUS;
    let left = count;
    while (left > 0) {
      const repeat = Math.min(left, MAX_MATCH);
      if (left === count || repeat < MIN_MATCH) {
        this.writeCode(0x30 + value, 8);
        left--;
      } else {
        this.writeMatch(repeat);
        left -= repeat;
      }
    }
  }

  finish(): Uint8Array {
    this.writeSymbol(END_OF_BLOCK);
    this.writeBits(0, (8 - this.pendingCount) % 8);
    for (const half of [this.adlerHigh, this.adlerLow]) this.writeBits((half >> 8) | ((half & 0xff) << 8), 16);
    return this.bytes.subarray(0, this.length);
  }

  /** Repeats the byte before. */
  private writeMatch(length: number): void {
    const excess = length - MIN_MATCH;
    let extraBits = 0;
    while (length < MAX_MATCH && excess >> extraBits >= 8) extraBits++;
    this.writeSymbol(length === MAX_MATCH ? 285 : 257 + 4 * extraBits + (excess >> extraBits));
    // The five zero bits after the extra ones are the code of distance 1.
    this.writeBits(excess & ((1 << extraBits) - 1), extraBits + 5);
  }

  private writeSymbol(symbol: number): void {
    if (symbol < 280) this.writeCode(symbol - 256, 7);
    else this.writeCode(0xc0 + symbol - 280, 8);
  }

  /** Huffman codes, unlike everything else, go highest bit first. */
  private writeCode(code: number, width: number): void {
    let reversed = ((code & 0x0f) << 4) | (code >> 4);
    reversed = ((reversed & 0x33) << 2) | ((reversed & 0xcc) >> 2);
    reversed = ((reversed & 0x55) << 1) | ((reversed & 0xaa) >> 1);
    this.writeBits(reversed >> (8 - width), width);
  }

  private writeBits(bits: number, count: number): void {
    let pending = this.pending | (bits << this.pendingCount);
    let left = this.pendingCount + count;
    for (; left >= 8; left -= 8) {
      this.bytes[this.length++] = pending & 0xff;
      pending >>= 8;
    }
    this.pending = pending;
    this.pendingCount = left;
  }
}
