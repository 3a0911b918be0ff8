import { expect, it } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { call } from "../support/call.ts";
import { setUp } from "../support/installer.ts";
import { expectSuccess, run } from "../support/run.ts";
import { put, scratch, tree } from "../support/scratch.ts";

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
  ["--force in.nds -o out.png", "--force in.nds out.png"],
  ["-o it's.png in.nds", `in.nds 'it'\\''s.png'`],
  ["--no-tools in.nds", "--no-tools in.nds in.png"],
  ["roms --no-tools", "export --no-tools roms -o icons"],
  ["roms", "export roms -o icons"],
  ["in.nds art.nds -o out", "export in.nds art.nds -o out"],
])("for `%s` prints the command that was meant, and that works", async (line, meant) => {
  const folder = scratch({ "in.nds": rom, "art.nds": rom, "art.png": "box art", "roms/a.nds": rom });
  const before = tree(folder);
  const { status, stderr } = await call(folder, line.split(" "));
  expect(status).toBe(2);
  const [, pasted] = stderr.split("did you mean: ");
  expect(pasted.split("nds-thumb.cjs ")[1]).toBe(`${meant}\n`);
  expect(tree(folder)).toEqual(before);
  expectSuccess(run(folder, ["sh", "-c", pasted]));
});

it.each([
  [["in.nds"], "in.nds in-2.png"],
  [["a", "b", "c"], "--help"],
])("the hint for %j calls an installed copy by its name only if that is on PATH", async (args, meant) => {
  const { home, command } = setUp();
  expectSuccess(await command(["install", "--user"]));
  put(home, { "in.nds": rom, "in.png": "box art" });
  const hint = async (PATH) =>
    (await call(home, args, { env: { PATH }, program: `${home}/.local/lib/nds-thumb/dist/nds-thumb.cjs` })).stderr;
  expect(await hint(`${home}/.local/bin`)).toContain(` nds-thumb ${meant}\n`);
  expect(await hint(home)).toContain(` ${home}/.local/bin/nds-thumb ${meant}\n`);
});
