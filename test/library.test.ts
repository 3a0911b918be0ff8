import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import * as library from "../src/index.ts";
import { decodeApng, expectPicture } from "./support/pictures.ts";
import { animated, buildRom, expectedRgba, pattern } from "./support/rom-builder.ts";
import { expectSuccess, run } from "./support/run.ts";
import { scratch } from "./support/scratch.ts";

const { readRom, toRgba, toPng } = library;

it("runs the example in docs/library.md", () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync("docs/library.md", "utf8"));
  const folder = scratch({ "example.mjs": example, "game.nds": buildRom(animated()) });
  mkdirSync(`${folder}/node_modules`);
  symlinkSync(process.cwd(), `${folder}/node_modules/nds-thumb`);
  expect(expectSuccess(run(folder, [process.execPath, "example.mjs"])).stdout).toBe("Test Game ATSE\n");
  expectPicture(`${folder}/icon.png`, pattern(), 256);
  expect(decodeApng(readFileSync(`${folder}/animated.png`)).count).toBe(2);
});

it("reads a path, a URL and bytes alike", async () => {
  const path = `${scratch({ "a b.nds": buildRom() })}/a b.nds`;
  for (const input of [path, pathToFileURL(path), new Uint8Array(buildRom())]) {
    expect(expectedRgba(pattern(), 20).equals(toRgba((await readRom(input)).icon, 20))).toBe(true);
  }
});

it("throws only its own error, which names the file", async () => {
  const missing = `${scratch()}/missing.nds`;
  await expect(readRom(missing)).rejects.toMatchObject({ code: "io", message: `${missing}: no such file or folder` });
  for (const input of [undefined, 5, "a\0b"]) {
    await expect(readRom(input)).rejects.toMatchObject({ name: "NdsThumbError", code: "invalid-argument" });
  }
  const { icon } = await readRom(buildRom());
  for (const size of [0, 1.5, 4097, NaN]) expect(() => toPng(icon, size)).toThrow(library.NdsThumbError);
});

it("refuses an animation with more colours than a banner holds", async () => {
  const roms = await Promise.all(Array.from({ length: 12 }, (_, seed) => readRom(buildRom(pattern(seed)))));
  const animation = { frames: roms.map(({ icon }) => ({ icon, ticks: 5 })), loops: true };
  expect(() => library.toApng({ icon: roms[0].icon, animation })).toThrow("more colours");
});
