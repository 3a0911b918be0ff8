/** Structure-aware mutation of our own seeds. The same number always gives the same input. */
import { crc32, deflateRawSync, gzipSync } from "node:zlib";
import { READABLE_ARCHIVES, REFUSED_ARCHIVES } from "../support/archive-cases.ts";
import { READABLE, REFUSED } from "../support/cases.ts";
import { randomFrom } from "../support/random.ts";
import {
  animated,
  behindLoader,
  buildCia,
  buildRom,
  buildSave,
  sealBanner,
  sealHeader,
} from "../../fixtures/rom-builder.ts";
import { buildZip, indexOfZip } from "../support/zip-builder.ts";

const SEEDS = [
  ...[...READABLE, ...REFUSED].map(({ bytes }) => bytes),
  ...Array(10)
    .fill([buildRom({ ...animated(), bannerOffset: 0x200 }), buildRom({ bannerOffset: 0x200 })])
    .flat(),
  ...Array(4)
    .fill([buildCia(buildRom({ bannerOffset: 0x200 })), buildSave()])
    .flat(),
];
const ARCHIVES = [...READABLE_ARCHIVES, ...REFUSED_ARCHIVES].map(({ bytes }) => bytes);
const EMPTY_ZIPS = await Promise.all(["a.nds", "a"].map((name) => buildZip({ [name]: "" }, { compress: false })));
const ZIP_RECORDS = ["PK\x01\x02", "PK\x03\x04", "PK\x05\x06", "PK\x06\x06", "PK\x06\x07"];
/** Where the parsers' length checks change their minds. */
const EDGES = [0, 2, 0x0a, 0x20, 0x6c, 0x160, 0x200, 0x238, 0x240, 0x360, 0x840, 0x940, 0xa40, 0x1240, 0x23c0, 0x2400];

export function mutant(number: number): Buffer {
  const random = randomFrom(number);
  const kind = random(8);
  if (kind < 3) return mutantRom(random);
  if (kind < 6) return mutantArchive(ARCHIVES[random(ARCHIVES.length)], random);
  const packed = pack(mutantRom(random), random);
  return kind === 6 ? packed : mutantArchive(packed, random);
}

function put(into, at, value, size) {
  if (at >= 0 && at + size <= into.length) into.writeUIntLE(value % 256 ** size, at, size);
}

/** A valid gzip file or zip, at any level and with any strategy. */
function pack(bytes: Buffer, random): Buffer {
  const options = { level: random(10), strategy: random(5) };
  if (random(2)) return gzipSync(bytes, options);
  const [empty, data] = [EMPTY_ZIPS[random(2)], deflateRawSync(bytes, options)];
  const index = indexOfZip(empty) + data.length;
  const zip = Buffer.concat([empty.subarray(0, indexOfZip(empty)), data, empty.subarray(indexOfZip(empty))]);
  for (const method of [8, index + 10]) {
    put(zip, method, 8, 2);
    [crc32(bytes), data.length, bytes.length].forEach((value, field) => put(zip, method + 6 + 4 * field, value, 4));
  }
  put(zip, zip.length - 6, index, 4);
  return zip;
}

function mutantArchive(seed: Buffer, random): Buffer {
  const pick = (list) => list[random(list.length)];
  let bytes = Buffer.from(seed);
  const anywhere = () => random(bytes.length + 1);
  // A zip's records, a gzip header and the first Huffman tables.
  const field = () => pick([0, bytes.indexOf(pick(ZIP_RECORDS), 1)]) + random(pick([48, 128]));
  const value = () =>
    pick([0, 1, 8, 0xff, 0xffff, 2 ** 31, 2 ** 32 - 1, bytes.length - random(64), random(2 ** 32)]) >>> 0;
  const mutations = [
    () => put(bytes, anywhere(), random(256), 1),
    () => put(bytes, field(), random(256), 1),
    () => put(bytes, field(), value(), pick([2, 4])),
    () =>
      bytes
        .subarray(anywhere())
        .subarray(0, random(64))
        .fill(pick([0, 0xff])),
    () => (bytes = bytes.subarray(0, pick([anywhere(), random(64), -random(64)]))),
    // As a torrent client leaves it.
    () => bytes.fill(0, anywhere()),
    () =>
      (bytes = Buffer.concat([
        bytes.subarray(0, anywhere()),
        pick([bytes, pick(ARCHIVES)]).subarray(pick([0, anywhere()])),
      ])),
  ];
  for (let count = 1 + random(3); count > 0; count--) pick(mutations)();
  return bytes;
}

function mutantRom(random): Buffer {
  const pick = (list) => list[random(list.length)];
  let bytes = Buffer.from(pick(SEEDS));
  const banner = () => bytes.subarray([0x8000, 0x8200, 0x200].find((at) => bytes[at] && !bytes[at + 0x10]) ?? 0);
  const edge = () => Math.max(pick([0, banner().byteOffset - bytes.byteOffset]) + pick(EDGES) + random(3) - 1, 0);

  const mutations = [
    () => put(bytes, random(bytes.length + 1), random(256), 1),
    () => put(bytes, random(0x240), random(256), 1),
    // A CIA's sizes.
    () => put(bytes, pick([8, 12, 16]), pick([0, 0xb34, 0xb64, 2 ** 20, random(0x2000), random(2 ** 32)]), 4),
    () => put(banner(), random(0x23c0), random(0x10000), 2),
    () =>
      put(bytes, 0x68, pick([edge(), Math.max(bytes.length - edge(), 0), 2 ** 31, 2 ** 32 - 1, random(2 ** 32)]), 4),
    () => put(banner(), 0, pick([0, 1, 2, 3, 4, 0x103, 0x104, 0xffff]), 2),
    () => put(banner(), 0x2340 + 2 * random(4), pick([0, 0x100, random(0x10000)]), 2),
    () => put(banner(), 0x240 + 2 * random(0x400), pick([0, 0x0a, 0x1b, 0xd800, 0xdc00, 0xfeff]), 2),
    () =>
      banner()
        .subarray(pick([0x20, 0x1240, 0x2340]))
        .subarray(0, pick([0x80, 0x200, 0x1000]))
        .fill(pick([0, 0, 0xff])),
    () => (bytes = bytes.subarray(0, edge())),
    () => (bytes = behindLoader(bytes)),
  ];
  for (let count = 1 + random(4); count > 0; count--) pick(mutations)();
  // With valid CRCs, a mutation gets past the first checks.
  if (random(2)) sealBanner(banner());
  if (random(2) && bytes.length >= 0x160) sealHeader(bytes);
  return bytes;
}
