import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { createProgram } from "../../src/cli/command-definitions.ts";
import { FILE_MANAGERS } from "../../src/file-managers/all.ts";
import { expectPicture } from "../support/pictures.ts";
import { buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { call } from "../support/call.ts";
import { expectFailure, expectSuccess } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";

const rom = buildRom();

it("shows its version, and help with examples", async () => {
  expect(expectSuccess(await call(scratch(), ["--version"])).stdout).toBe(`${manifest.version}\n`);
  expect(expectSuccess(await call(scratch(), ["--help"])).stdout).toMatch(/Examples:\n +nds-thumb game.nds icon.png/);
  expect(await call(scratch(), [])).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Usage:") });
});

describe("an option before the command", () => {
  it("applies", async () => {
    const folder = scratch({ "in.nds": rom, "a.xz": Buffer.from("fd377a585a00", "hex") });
    expectSuccess(await call(folder, ["-s", "64", "-o", "info", "export", "in.nds"]));
    expectPicture(`${folder}/info/in.png`, pattern(), 64);
    for (const command of ["info", "cache", "export -o out"]) {
      expectFailure(await call(folder, ["--no-tools", ...command.split(" "), "a.xz"]), "a.xz", "takes another program");
    }
  });

  it.each(["-s 64 info in.nds", "--animate cache in.nds", "--no-tools doctor"])("is refused in `%s`", async (line) => {
    const { status, stderr } = await call(scratch({ "in.nds": rom }), line.split(" "));
    expect([status, stderr]).toEqual([2, expect.stringContaining(`unknown option '${line.split(" ")[0]}'`)]);
  });
});

it("takes a choice in any letter case", async () => {
  const folder = scratch({ "in.nds": rom });
  const doctor = async (name) =>
    (await call(folder, ["doctor", "--file-manager", name], { env: { PATH: folder } })).stdout;
  for (const { name } of FILE_MANAGERS) expect(await doctor(name)).toContain(`for ${name}.`);
  expectSuccess(await call(folder, ["info", "--lang", "FR", "in.nds"]));
  expect((await call(folder, ["info", "--lang", "XX", "in.nds"])).status).toBe(2);
});

it("has every command and option in the man page, the completions and the docs", () => {
  const program = createProgram({}, () => undefined);
  const options = [program, ...program.commands].flatMap((command) => command.options.filter(({ hidden }) => !hidden));
  const words = [...program.commands.map((command) => command.name()), ...options.map((option) => option.name())];
  const completions = ["nds-thumb.bash", "_nds-thumb", "nds-thumb.fish"].map((name) => `dist/completions/${name}`);
  for (const paths of ["dist/nds-thumb.1", ...completions, "docs/usage.md docs/installing.md"]) {
    const text = paths
      .split(" ")
      .map((path) => readFileSync(path, "utf8").replaceAll("\\-", "-"))
      .join("");
    expect(
      words.filter((word) => !text.includes(word)),
      paths,
    ).toEqual([]);
  }
});
