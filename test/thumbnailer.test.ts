import { buildSync } from "esbuild";
import manifest from "../package.json" with { type: "json" };
import { expect, it } from "vitest";
import { buildRom, pattern } from "../fixtures/rom-builder.ts";
import { expectPicture } from "./support/pictures.ts";
import { expectSuccess, run } from "./support/run.ts";
import { scratch } from "./support/scratch.ts";

const { text: source } = buildSync({
  entryPoints: ["src/thumbnailer.ts"],
  bundle: true,
  platform: "node",
  write: false,
}).outputFiles[0];

/** The native program's source, on Node. test/contract/ runs the compiled one. */
function thumbnailer(line) {
  const patched = buildRom().fill("X", 0, 1);
  const folder = scratch({
    "main.cjs": source,
    in: buildRom(),
    "-in": buildRom(),
    patched,
    text: "text",
    xz: Buffer.from("fd377a585a00", "hex"),
  });
  const args = line.replace("$PWD", folder).split(" ");
  return { folder, ...run(folder, [process.execPath, "main.cjs", ...args], { env: { PATH: folder } }) };
}

it.each([
  ["in out", 32],
  ["-s 48 --background white file://$PWD/in out", 48, "ffffff"],
  ["-s7 --background=black -- -in out", 7, "000000"],
])("draws for `%s`", (line, size, background) => {
  expectPicture(`${expectSuccess(thumbnailer(line)).folder}/out`, { ...pattern(), background }, size);
});

it.each([
  ["patched out", 0, "patched: warning: the header's CRC"],
  ["-h", 0, "usage: "],
  ["--version", 0, manifest.version],
  ["missing out", 1, "missing: no such file"],
  ["in text", 1, "text: not overwritten"],
  ["xz out", 1, "no tool for xz"],
  ["--no-tools xz out", 1, "takes another program"],
  ["in my out", 2, "expected 2 files, got 3"],
  ["in out -s", 2, "the size must be"],
  ["in out --background", 2, "the background must be"],
  ["--what in out", 2, "unknown option --what"],
])("`%s` exits %i: %s", (line, status, text) => {
  const result = thumbnailer(line);
  expect(result.status).toEqual(status);
  expect(result.stdout + result.stderr).toContain(text);
});
