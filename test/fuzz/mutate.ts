/** Structure-aware mutation of our own seeds. The same number always gives the same input. */
import { READABLE, REFUSED } from "../support/cases.ts";
import { randomFrom } from "../support/random.ts";
import { animated, behindLoader, buildRom, sealBanner, sealHeader } from "../support/rom-builder.ts";

const SEEDS = [
  ...[...READABLE, ...REFUSED].map(({ bytes }) => bytes),
  ...Array(10)
    .fill([buildRom({ ...animated(), bannerOffset: 0x200 }), buildRom({ bannerOffset: 0x200 })])
    .flat(),
];
/** Where the parsers' length checks change their minds. */
const EDGES = [0, 2, 0x0a, 0x20, 0x6c, 0x160, 0x200, 0x238, 0x240, 0x360, 0x840, 0x940, 0xa40, 0x1240, 0x23c0, 0x2400];

export function mutant(number: number): Buffer {
  const random = randomFrom(number);
  const pick = (list) => list[random(list.length)];
  let bytes = Buffer.from(pick(SEEDS));
  const banner = () => bytes.subarray([0x8000, 0x8200, 0x200].find((at) => bytes[at] && !bytes[at + 0x10]) ?? 0);
  const edge = () => Math.max(pick([0, banner().byteOffset - bytes.byteOffset]) + pick(EDGES) + random(3) - 1, 0);
  const put = (into, at, value, size) => at + size <= into.length && into.writeUIntLE(value, at, size);

  const mutations = [
    () => put(bytes, random(bytes.length + 1), random(256), 1),
    () => put(bytes, random(0x240), random(256), 1),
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
  // Sound CRCs take a mutation past the door.
  if (random(2)) sealBanner(banner());
  if (random(2) && bytes.length >= 0x160) sealHeader(bytes);
  return bytes;
}
