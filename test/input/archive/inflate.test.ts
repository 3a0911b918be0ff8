import { constants, deflateRawSync, inflateRawSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { NdsThumbError } from "../../../src/errors.ts";
import { Inflater } from "../../../src/input/archive/inflate.ts";
import { bytesSource } from "../../../src/bytes/source.ts";
import { randomFrom } from "../../support/random.ts";

fc.configureGlobal({ seed: 1951 });

const STRATEGIES = ["Z_DEFAULT_STRATEGY", "Z_FILTERED", "Z_HUFFMAN_ONLY", "Z_RLE", "Z_FIXED"];

/** Runs, noise, rare bytes that get long codes, and copies from as far back as deflate can reach. */
const data = fc.tuple(fc.nat(), fc.oneof(fc.nat(300), fc.nat(250_000))).map(([seed, length]) => {
  const random = randomFrom(seed);
  const bytes = Buffer.alloc(length);
  for (let at = 0; at < length;) {
    const [kind, end, distance] = [random(4), at + 1 + random(2 ** random(12)), 1 + random(2 ** random(16))];
    const byte = [() => distance, () => random(256), () => Math.clz32(random(2 ** 20)), () => bytes[at - distance]];
    for (; at < end; at++) bytes[at] = byte[kind]();
  }
  return bytes;
});

function inflate(packed, offset = 0, piece = 2 ** 20) {
  const inflater = new Inflater(bytesSource(packed), offset);
  const pieces = [];
  do pieces.push(Buffer.from(inflater.next(piece)));
  while (pieces.at(-1).length > 0);
  return { bytes: Buffer.concat(pieces), end: inflater.endOffset() };
}

it.each(STRATEGIES)("undoes zlib's %s at every level, in pieces of any size", (strategy) => {
  for (let level = 0; level <= 9; level++) {
    const settings = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 100, max: 100_000 }));
    const property = fc.property(data, settings, (bytes, [memLevel, piece]) => {
      const packed = deflateRawSync(bytes, { level, memLevel, strategy: constants[strategy] });
      const result = inflate(Buffer.concat([Buffer.from("head"), packed, Buffer.from("tail")]), 4, piece);
      expect(result.bytes.equals(bytes)).toBe(true);
      expect(result.end).toEqual(4 + packed.length);
    });
    fc.assert(property, { numRuns: 10, seed: level });
  }
});

it("says of a stream that is cut anywhere that it is cut", () => {
  const [bytes] = fc.sample(
    data.filter(({ length }) => length > 2000),
    1,
  );
  for (const options of [{}, { level: 0 }, { strategy: constants.Z_FIXED }]) {
    const packed = deflateRawSync(bytes.subarray(0, 2000), options);
    for (let end = 0; end < packed.length; end++) expect(() => inflate(packed.subarray(0, end))).toThrow("cut short");
  }
});

it("refuses empty blocks without end", () => {
  expect(() => inflate(Buffer.alloc(100_000, "000000ffff", "hex"))).toThrow("invalid");
});

it("agrees with zlib on any damaged stream that zlib takes, and else throws only its own error", () => {
  const attempt = (action) => {
    try {
      return action();
    } catch (error) {
      return error;
    }
  };
  const property = fc.property(data, fc.nat(300), fc.nat(255), (bytes, at, value) => {
    const packed = deflateRawSync(bytes.subarray(0, 3000));
    packed[at % packed.length] = value;
    const [theirs, ours] = [attempt(() => inflateRawSync(packed)), attempt(() => inflate(packed).bytes)];
    return Buffer.isBuffer(theirs) ? theirs.equals(ours) : Buffer.isBuffer(ours) || ours instanceof NdsThumbError;
  });
  fc.assert(property, { numRuns: 300 });
});
