import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import * as library from "../src/index.ts";
import { decodeApng, expectPicture } from "./support/pictures.ts";
import { animated, buildRom, expectedRgba, pattern } from "../fixtures/rom-builder.ts";
import { expectSuccess, run } from "./support/run.ts";
import { putPrograms, scratch, tree } from "./support/scratch.ts";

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

it("throws its own error, and leaves no file, however few file descriptors are left", () => {
  const script = `import { closeSync, openSync } from "node:fs";
    import { readRom } from "${process.cwd()}/dist/index.js";
    const print = console.log.bind(console, "%s");
    print("start");
    const held = [];
    try { for (;;) held.push(openSync("/dev/null")); } catch {}
    for (let free = 0; free < 4; free++) {
      await readRom(Buffer.from("fd377a585a00", "hex")).catch(({ name, code }) => print(name + " " + code));
      closeSync(held.pop());
    }`;
  const folder = putPrograms(scratch({ "a.mjs": script }), { "7zz": "" });
  const options = { shell: 'ulimit -n 64; exec "$@"', env: { TMPDIR: folder, PATH: folder } };
  const { stdout } = expectSuccess(run(folder, [process.execPath, "a.mjs"], options));
  expect(stdout).toBe(`start\n${"NdsThumbError io\n".repeat(4)}`);
  expect(tree(folder)).toEqual(["7zz", "a.mjs"]);
});

it("gives invalid-argument for the wrong arguments to any function", async () => {
  const rom = await readRom(buildRom(animated()));
  const { icon, titles } = rom;
  const withFrames = (frames) => ({ icon, animation: { frames, loops: true } });
  const icons = [
    undefined,
    null,
    5,
    rom,
    { ...icon, indices: [1] },
    { ...icon, palette: [] },
    { ...icon, palette: Array(16).fill({}) },
  ];
  const roms = [undefined, icon, { icon }, withFrames([]), withFrames([icon]), withFrames([{ icon, ticks: -1 }])];
  const calls = [
    ...icons.flatMap((each) => [() => toPng(each), () => toRgba(each)]),
    ...roms.map((each) => () => library.toApng(each)),
    ...[undefined, null, "en", rom].map((each) => () => library.pickTitle(each)),
    () => library.pickTitle(titles, 5),
    () => library.toApng(rom, "32"),
  ];
  for (const call of calls) expect(call).toThrow(expect.objectContaining({ code: "invalid-argument" }));
  for (const language of ["pt", "constructor", "__proto__"])
    expect(library.pickTitle(titles, language)).toBe(titles.en);
  expectPicture(toPng({ ...icon, indices: [...icon.indices] }));
});

it("refuses an animation with more colours than a banner holds", async () => {
  const roms = await Promise.all(Array.from({ length: 12 }, (_, seed) => readRom(buildRom(pattern(seed)))));
  const animation = { frames: roms.map(({ icon }) => ({ icon, ticks: 5 })), loops: true };
  expect(() => library.toApng({ icon: roms[0].icon, animation })).toThrow("more colours");
});
