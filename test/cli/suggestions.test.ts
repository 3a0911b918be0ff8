import { expect, it } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { call } from "../support/call.ts";
import { cli, expectSuccess } from "../support/run.ts";
import { scratch, tree } from "../support/scratch.ts";

const rom = buildRom();

it.each([
  [["exprot", "roms", "-o", "icons"], "export"],
  [["inof", "in.nds"], "info"],
  [["docter"], "doctor"],
  [["info", "--jsno", "in.nds"], "--json"],
])("suggests a fix for %j", async (args, meant) => {
  const { status, stderr } = await call(scratch({ "in.nds": rom }), args);
  expect(status).toBe(2);
  expect(stderr).toMatch(new RegExp(`^nds-thumb: unknown .*Did you mean ${meant}\\?\\)\n$`));
});

it.each([
  ["in.nds", "in.nds in.png"],
  ["art.nds -s 64 --animate", "-s 64 --animate art.nds art-2.png"],
  ["in.nds -o out.png", "in.nds out.png"],
  ["-o it's.png in.nds", `in.nds 'it'\\''s.png'`],
  ["roms", "export roms -o icons"],
  ["in.nds art.nds -o out", "export in.nds art.nds -o out"],
])("for `%s` prints the command that was meant, and that works", async (line, meant) => {
  const folder = scratch({ "in.nds": rom, "art.nds": rom, "art.png": "box art", "roms/a.nds": rom });
  const before = tree(folder);
  const { status, stderr } = await call(folder, line.split(" "));
  expect(status).toBe(2);
  expect(stderr.split("did you mean: nds-thumb ")[1]).toBe(`${meant}\n`);
  expect(tree(folder)).toEqual(before);
  expectSuccess(cli(folder, [], { shell: `exec "$@" ${meant}` }));
});
