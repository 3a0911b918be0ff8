import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, it } from "vitest";
import { encodeGif } from "../../src/image/gif.ts";
import { encodeIndexedPng } from "../../src/image/indexed-png.ts";
import { NdsThumbError, readRom, toApng, toPng } from "../../src/index.ts";
import { printable, toBytes, toName } from "../../src/system/names.ts";
import { fromFileUri, toFileUri } from "../../src/system/uri.ts";
import { decodeApng, decodeGif, expectPicture } from "../support/pictures.ts";
import { animated, buildRom, expectedRgba, pattern, token } from "../../fixtures/rom-builder.ts";
import { buildZip } from "../support/zip-builder.ts";

fc.configureGlobal({ seed: 2004, numRuns: 100 });

const exactly = (length) => ({ minLength: length, maxLength: length });
const palette = fc.array(fc.nat(0xffff), exactly(16));
const noise = fc.uint8Array({ ...exactly(1024), max: 15 });
// Long runs take other paths through the encoder than noise does.
const stripes = fc
  .nat(1100)
  .map((width) => Array.from({ length: 1024 }, (_, at) => 1 + (Math.floor(at / ++width) % 15)));
const picture = fc
  .record({ indices: fc.oneof(noise, stripes), palette })
  .filter(({ indices }) => indices.some(Boolean));
const step = fc.record({
  ticks: fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 255 })),
  bitmap: fc.nat(7),
  palette: fc.nat(7),
  flipX: fc.boolean(),
  flipY: fc.boolean(),
});
const steps = fc
  .array(step, { minLength: 2, maxLength: 63, size: "max" })
  .filter((list) => list.some(({ bitmap }) => bitmap !== list[0].bitmap));

const animatedRom = (list, loops, more = {}) =>
  readRom(buildRom({ ...animated([...list.map((each) => token(each.ticks, each)), loops ? 0 : 0x100]), ...more }));

function frameRgba({ bitmap, palette, flipX, flipY }, size, palettes = animated().palettes) {
  const indices = pattern(bitmap + 1).indices.map((_, at, all) => all[at ^ (flipX ? 31 : 0) ^ (flipY ? 31 * 32 : 0)]);
  return expectedRgba({ indices, palette: palettes[palette] }, size);
}

it("any picture survives at any size, through both encoders", async () => {
  await fc.assert(
    fc.asyncProperty(picture, fc.integer({ min: 1, max: 600 }), async (drawn, size) => {
      const { icon } = await readRom(buildRom(drawn));
      expectPicture(toPng(icon, size), drawn, size);
      expectPicture(encodeIndexedPng(icon, size, [], []), drawn, size);
    }),
  );
});

it("any titles survive", async () => {
  const title = fc.string({ unit: "binary", maxLength: 64, size: "max" }).filter((text) => !text.includes("\0"));
  await fc.assert(
    fc.asyncProperty(fc.array(title, exactly(8)), async (titles) => {
      const read = Object.values((await readRom(buildRom({ version: 3, titles }))).titles);
      expect(read.map(({ text }) => text)).toEqual(titles.filter((text) => text.trim()));
    }),
  );
});

it("any tokens and palettes survive as APNG", async () => {
  const sizes = fc.integer({ min: 1, max: 70 });
  await fc.assert(
    fc.asyncProperty(steps, fc.boolean(), fc.array(palette, exactly(8)), sizes, async (list, loops, palettes, size) => {
      const apng = toApng(await animatedRom(list, loops, { palettes }), size);
      const { frames, count, plays, sequence } = decodeApng(apng);
      expectPicture(apng, pattern(), size);
      expect(count).toEqual(list.length);
      expect(plays).toEqual(loops ? 0 : 1);
      expect(sequence).toEqual([...Array(2 * count).keys()]);
      expect(frames.map(({ ticks, blend }) => [ticks, blend])).toEqual(list.map(({ ticks }) => [ticks, 0]));
      expect(frames.every(({ rgba }, index) => rgba.equals(frameRgba(list[index], size, palettes)))).toBe(true);
    }),
  );
});

it("any tokens give a GIF of the true length, with no delay that browsers would stretch", async () => {
  await fc.assert(
    fc.asyncProperty(steps, fc.boolean(), async (list, loops) => {
      const gif = decodeGif(encodeGif(await animatedRom(list, loops), 40));
      const delays = gif.frames.map(({ centiseconds }) => centiseconds);
      const length = Math.round(list.reduce((sum, { ticks }) => sum + ticks, 0) / 0.6);
      expect(delays.reduce((sum, delay) => sum + delay)).toBe(Math.max(length, 4));
      expect(Math.min(...delays)).toBeGreaterThanOrEqual(2);
      expect(gif.loops).toBe(loops);
      expect(gif.frames.at(-1).rgba.equals(frameRgba(list.at(-1), 40))).toBe(true);
    }),
  );
});

it("any bytes give a ROM or the library's own error", async () => {
  const rom = buildRom({ ...animated(), bannerOffset: 0x200 });
  const seeds = [rom, gzipSync(rom), await buildZip({ "a.nds": rom }), await buildZip({ a: rom }, { zip64: true })];
  const edits = fc.array(fc.tuple(fc.integer({ min: -200, max: 600 }), fc.nat(255)), { maxLength: 4 });
  const mutant = fc.tuple(fc.constantFrom(...seeds), edits, fc.option(fc.nat(rom.length))).map(([seed, list, end]) => {
    const bytes = Buffer.from(seed);
    for (const [at, value] of list) bytes[(at + bytes.length) % bytes.length] = value;
    return bytes.subarray(0, end ?? undefined);
  });
  await fc.assert(
    fc.asyncProperty(fc.oneof(fc.uint8Array({ maxLength: 2000, size: "max" }), mutant, mutant), (bytes) =>
      readRom(bytes).then(
        ({ icon }) => icon.indices.length === 1024,
        (error) => error instanceof NdsThumbError,
      ),
    ),
    { numRuns: 3000 },
  );
});

it("any file name survives as a string and as a URI, and prints with no control character", () => {
  fc.assert(
    fc.property(fc.uint8Array({ min: 1, maxLength: 40 }), (name) => {
      const path = Buffer.concat([Buffer.from("/"), name]);
      expect(toBytes(toName(path))).toEqual(path);
      expect(Buffer.from(fromFileUri(Buffer.from(toFileUri(path))))).toEqual(path);
      expect(printable(toName(path))).not.toMatch(/[\p{Cc}\p{Cs}]/u);
    }),
    { numRuns: 1000 },
  );
});
