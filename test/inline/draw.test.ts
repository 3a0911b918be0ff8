import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { draw } from "../../src/inline/draw.ts";
import { bytesSource } from "../../src/bytes/source.ts";
import { expectPicture } from "../support/pictures.ts";
import { expectSuccess, run } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";

function drawn(line, rom = buildRom()) {
  const [files, errors] = [{}, []];
  const host = {
    open: () => bytesSource(rom),
    write: (path, png) => (files[path] = png),
    complain: (text) => errors.push(text),
  };
  return { status: draw(line.split(" "), host), files, errors };
}

it.each([
  ["48 in out", undefined],
  ["48 in out --background white", "ffffff"],
])("draws for `%s`", (line, background) => {
  const { status, files, errors } = drawn(line);
  expect(status).toBe(0);
  expect(errors).toEqual([]);
  expectPicture(files.out, { ...pattern(), background }, 48);
});

it.each([
  ["0 in out", "the size must be"],
  ["48 in", "expected a size"],
  ["48 in my out.png", "expected a size"],
  ["48 in my own out.png", "expected a size"],
  ["48 in out --background red", "white, black"],
  ["48 in out", "nds-thumb: in: not a Nintendo DS ROM", Buffer.from("text")],
])("refuses `%s`, and writes nothing: %s", (line, cause, bytes) => {
  expect(drawn(line, bytes)).toEqual({ status: 1, files: {}, errors: [expect.stringContaining(cause)] });
});

it("runs as a script on Node", () => {
  const folder = scratch({ in: buildRom() });
  expectSuccess(
    run(folder, [process.execPath, "-e"], {
      shell: 'exec "$@" "$SCRIPT" 32 in out',
      env: { SCRIPT: readFileSync("dist/inline/node.js", "utf8") },
    }),
  );
  expectPicture(`${folder}/out`);
});
