/** Deflate's Huffman codes as lookup tables. RFC 1951, 3.2.2 and 3.2.5. */

/**
 * A table is indexed by the input's next bits. An entry has the code's width in bits 0–3, the number of extra bits
 * that follow it in 4–7, its kind in 8–9, and its value, to which the extra bits are added, from bit 10 up.
 */
export const WIDTH = 0x00f;
export const KIND = 0x300;
export const LITERAL = 0x000;
export const MATCH = 0x100;
export const END_OF_BLOCK = 0x200;
const INVALID = 0x300;

const EXTRA_BITS_SHIFT = 4;
export const VALUE_SHIFT = 10;

const MAX_WIDTH = 15;

const END_SYMBOL = 256;
const FIRST_LENGTH_SYMBOL = 257;
const LONGEST_MATCH_SYMBOL = 285;
const DISTANCE_SYMBOLS = 30;
const MIN_MATCH = 3;
export const MAX_MATCH = 258;

/** What each symbol means, as an entry that lacks its width. Each list ends with two that have a code but no meaning. */
export const LITERALS_AND_LENGTHS = new Int32Array(288);
export const DISTANCES = new Int32Array(32);

for (let symbol = 0; symbol < LITERALS_AND_LENGTHS.length; symbol++) {
  LITERALS_AND_LENGTHS[symbol] = literalOrLength(symbol);
}
for (let symbol = 0; symbol < DISTANCES.length; symbol++) {
  DISTANCES[symbol] = symbol < DISTANCE_SYMBOLS ? match(symbol, 1, 1) : INVALID;
}

function literalOrLength(symbol: number): number {
  if (symbol < END_SYMBOL) return (symbol << VALUE_SHIFT) | LITERAL;
  if (symbol === END_SYMBOL) return END_OF_BLOCK;
  if (symbol < LONGEST_MATCH_SYMBOL) return match(symbol - FIRST_LENGTH_SYMBOL, 2, MIN_MATCH);
  if (symbol === LONGEST_MATCH_SYMBOL) return (MAX_MATCH << VALUE_SHIFT) | MATCH;
  return INVALID;
}

/** Lengths and distances both come in groups of 2^groupBits, each with one more extra bit than the group before. */
function match(index: number, groupBits: number, least: number): number {
  const extraBits = Math.max((index >> groupBits) - 1, 0);
  const value = least + ((index - (extraBits << groupBits)) << extraBits);
  return (value << VALUE_SHIFT) | MATCH | (extraBits << EXTRA_BITS_SHIFT);
}

/** `widths` has each symbol's code width, or 0 for none. Impossible widths give a table in which nothing is valid. */
export function buildTable(widths: Uint8Array, meanings: Int32Array): Int32Array {
  // A chain of symbols for each width, in rising order. They count from 1, and 0 ends a chain.
  const first = new Int32Array(MAX_WIDTH + 1);
  const next = new Int32Array(widths.length + 1);
  let widest = 0;
  for (let link = widths.length; link > 0; link--) {
    const width = widths[link - 1]!;
    next[link] = first[width]!;
    first[width] = link;
    if (width > widest) widest = width;
  }

  const table = new Int32Array(1 << widest);
  table[0] = INVALID | MAX_WIDTH;
  let code = 0;
  for (let width = 1; width <= widest; width++) {
    // A shorter code means the same whatever bit follows it.
    const half = 1 << (width - 1);
    table.set(table.subarray(0, half), half);
    code <<= 1;
    for (let link = first[width]!; link > 0; link = next[link]!) {
      if (code >= 2 * half) return new Int32Array([INVALID | MAX_WIDTH]);
      const index = reverse(code) >> (16 - width);
      table[index] = meanings[link - 1]! | width;
      code++;
    }
  }
  return table;
}

/** Codes, unlike everything else, come highest bit first. This swaps the bytes, then their halves, and so on. */
function reverse(sixteenBits: number): number {
  let bits = ((sixteenBits & 0x00ff) << 8) | (sixteenBits >> 8);
  bits = ((bits & 0x0f0f) << 4) | ((bits & 0xf0f0) >> 4);
  bits = ((bits & 0x3333) << 2) | ((bits & 0xcccc) >> 2);
  return ((bits & 0x5555) << 1) | ((bits & 0xaaaa) >> 1);
}
