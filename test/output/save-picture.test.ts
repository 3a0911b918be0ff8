/** The one rule on replacing a picture, through both commands that save one. */
import { linkSync, readFileSync, rmSync, statSync } from "node:fs";
import { crc32 } from "node:zlib";
import { describe, expect, it } from "vitest";
import { animated, buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { encodeGif } from "../../src/image/gif.ts";
import { encodeIndexedPng } from "../../src/image/indexed-png.ts";
import { withMark } from "../../src/image/mark.ts";
import { readRom, toApng, toPng } from "../../src/index.ts";
import { pngWith } from "../support/cache.ts";
import { call } from "../support/call.ts";
import { expectPicture } from "../support/pictures.ts";
import { expectFailure, expectSuccess } from "../support/run.ts";
import { put, scratch } from "../support/scratch.ts";

const rom = buildRom(animated());
const parsed = await readRom(rom);
const [png, apng, gif] = [toPng(parsed.icon), toApng(parsed), encodeGif(parsed, 32)].map((each) => Buffer.from(each));

/** The marked picture with one bit changed. */
function flipped(picture, at) {
  const marked = withMark(picture);
  return marked.with(at, marked.at(at) ^ 1);
}

describe.each(["a.nds ./a.png", "export a.nds -o ."])("`%s`", (line) => {
  const save = (folder, ...options) => call(folder, [...line.split(" "), ...options]);
  const expectKept = (folder, old) => expect(readFileSync(`${folder}/a.png`).equals(Buffer.from(old))).toBe(true);

  it.each([
    ["box art", pngWith([])],
    ["the icon's indexed source", encodeIndexedPng(parsed.icon, 32, [], [])],
    ["an icon in another size that has no mark", toPng(parsed.icon, 64)],
    ["a picture of the same length that has no mark", png.with(50, png[50] ^ 1)],
    ["a GIF that has no mark", gif],
    ["a marked PNG that was edited", flipped(png, 50)],
    ["a marked PNG whose end was edited", flipped(png, -1)],
    ["a marked GIF that was edited", flipped(gif, 20)],
    ["a marked PNG with bytes after it", Buffer.concat([withMark(png), Buffer.from("notes")])],
    ["a picture that is shorter than a mark", "GIF89a"],
    ["a picture that is too large to be ours", Buffer.concat([withMark(png)], 17 * 2 ** 20)],
  ])("keeps %s, unless forced", async (_, old) => {
    const folder = scratch({ "a.nds": rom, "a.png": old });
    expectFailure(await save(folder), "./a.png", /not overwritten: .*--force/);
    expectKept(folder, old);
    expectSuccess(await save(folder, "--force"));
    expectPicture(`${folder}/a.png`);
  });

  it.each([
    ["notes", "notes"],
    ["a ROM whose title spells a picture's signature", buildRom({ headerTitle: "GIF89a" })],
  ])("keeps %s, forced or not, and does not advise --force", async (_, old) => {
    const folder = scratch({ "a.nds": rom, "a.png": old });
    for (const options of [[], ["--force"]]) {
      expectFailure(await save(folder, ...options), "./a.png", /is not a PNG or GIF\n/);
      expectKept(folder, old);
    }
  });

  it.each([
    ["an empty file", ""],
    ["the same picture with no mark", png],
    ["a marked GIF", withMark(gif)],
  ])("replaces %s", async (_, old) => {
    const folder = scratch({ "a.nds": rom, "a.png": old });
    expectSuccess(await save(folder));
    expect(readFileSync(`${folder}/a.png`)).toEqual(withMark(png));
  });

  it("replaces its own picture with other options, and with another icon", async () => {
    const folder = scratch({ "a.nds": rom });
    for (const options of [[], ["-s", "50"], ["--animate"], ["--background", "#123456"]]) {
      expectSuccess(await save(folder, ...options));
    }
    expectSuccess(await save(put(folder, { "a.nds": buildRom(pattern(2)) })));
    expectPicture(`${folder}/a.png`, pattern(2));
  });

  describe("where the picture has another hard link", () => {
    function linked(old) {
      const folder = scratch({ "a.nds": rom, "a.png": old });
      linkSync(`${folder}/a.png`, `${folder}/b.png`);
      return folder;
    }

    it.each([
      ["its own picture", withMark(gif)],
      ["box art", pngWith([])],
      ["an empty file", ""],
    ])("keeps %s until it is deleted, and does not advise --force", async (_, old) => {
      const folder = linked(old);
      expectFailure(await save(folder), "./a.png", /not overwritten: .*hard links.*delete it first\n/);
      expectKept(folder, old);
      rmSync(`${folder}/a.png`);
      expectSuccess(await save(folder));
      expectPicture(`${folder}/a.png`);
      expect(readFileSync(`${folder}/b.png`)).toEqual(Buffer.from(old));
    });

    it.each([
      ["with its mark", withMark(png)],
      ["with no mark", png],
    ])("leaves the same picture %s as it is", async (_, old) => {
      const folder = linked(old);
      expectSuccess(await save(folder));
      expectKept(folder, old);
      expect(statSync(`${folder}/a.png`).nlink).toBe(2);
    });

    it("writes through the link if forced", async () => {
      const folder = linked(withMark(gif));
      expectSuccess(await save(folder, "--force"));
      expectPicture(`${folder}/b.png`);
    });

    it("does not advise deleting a file that is no picture", async () => {
      expectFailure(await save(linked("notes")), "./a.png", /is not a PNG or GIF\n/);
    });
  });
});

it("a picture from standard output has the mark too", async () => {
  const folder = scratch({ "a.nds": rom });
  put(folder, { "a.png": expectSuccess(await call(folder, ["a.nds", "-"])).bytes });
  expectSuccess(await call(folder, ["-s", "64", "a.nds", "a.png"]));
});

it.each([
  ["a.png", apng, (text) => `\0\0\0\x12ndTH${text}[^]{4}\0\0\0\0IEND[^]{4}$`],
  ["a.gif", gif, (text) => `\x21\xfe\x12${text}\0\x3b$`],
])("the mark in %s is as the manual describes it", async (name, unmarked, endWith) => {
  const folder = scratch({ "a.nds": rom });
  expectSuccess(await call(folder, ["--animate", "a.nds", name]));
  const text = `nds-thumb ${crc32(unmarked).toString(16).padStart(8, "0")}`;
  expect(readFileSync(`${folder}/${name}`, "latin1")).toMatch(new RegExp(endWith(text)));
});
