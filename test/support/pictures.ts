import { readFileSync } from "node:fs";
import { GifReader } from "omggif";
import { PNG } from "pngjs";
import { expect } from "vitest";
import { expectedRgba, pattern, type Picture } from "../../fixtures/rom-builder.ts";
import { raw } from "./scratch.ts";

/** `png` is its bytes or its path. */
export function expectPicture(png: Uint8Array | string, picture: Picture = pattern(), size = 32) {
  const { width, height, data } = PNG.sync.read(typeof png === "string" ? readFileSync(raw(png)) : Buffer.from(png));
  expect(width).toEqual(size);
  expect(height).toEqual(size);
  expect(data.equals(expectedRgba(picture, size)), "the pixels are the ROM's").toBe(true);
}

function chunksOf(bytes: Uint8Array) {
  const png = Buffer.from(bytes);
  const chunks = [];
  for (let at = 8; at < png.length; at += 12 + png.readUInt32BE(at)) {
    const whole = png.subarray(at, at + 12 + png.readUInt32BE(at));
    chunks.push({ type: whole.toString("latin1", 4, 8), data: whole.subarray(8, -4), whole });
  }
  return chunks;
}

export function textOf(path: string): Record<string, string> {
  const chunks = chunksOf(readFileSync(path)).filter(({ type }) => type === "tEXt");
  return Object.fromEntries(chunks.map(({ data }) => data.toString("latin1").split("\0")));
}

/** pngjs knows no APNG, so each frame is given to it as a PNG of its own. */
export function decodeApng(bytes: Uint8Array) {
  const chunks = chunksOf(bytes);
  const ofType = (...types) => chunks.filter(({ type }) => types.includes(type));
  const frames = ofType("fcTL").map((control) => {
    const { whole } = chunks[chunks.indexOf(control) + 1];
    const length = Buffer.alloc(4);
    length.writeUInt32BE(whole.length - 16);
    const head = ofType("IHDR", "PLTE", "tRNS").map((chunk) => chunk.whole);
    const parts = [bytes.subarray(0, 8), ...head, length, Buffer.from("IDAT"), whole.subarray(12), chunks.at(-1).whole];
    return {
      rgba: PNG.sync.read(Buffer.concat(parts), { checkCRC: false }).data,
      ticks: (60 * control.data.readUInt16BE(20)) / control.data.readUInt16BE(22),
      blend: control.data[25],
    };
  });
  const [{ data: control }] = ofType("acTL");
  const sequence = ofType("fcTL", "fdAT").map(({ data }) => data.readUInt32BE(0));
  return { frames, count: control.readUInt32BE(0), plays: control.readUInt32BE(4), sequence };
}

export function decodeGif(bytes: Uint8Array) {
  const gif = new GifReader(bytes);
  const frames = Array.from({ length: gif.numFrames() }, (_, index) => {
    const rgba = Buffer.alloc(gif.width * gif.height * 4);
    gif.decodeAndBlitFrameRGBA(index, rgba);
    return { rgba, centiseconds: gif.frameInfo(index).delay, disposal: gif.frameInfo(index).disposal };
  });
  return { frames, loops: gif.loopCount() === 0 };
}
