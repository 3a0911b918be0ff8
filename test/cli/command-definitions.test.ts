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
    expect(status).toBe(2);
    expect(stderr).toContain(`unknown option '${line.split(" ")[0]}'`);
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

describe("every command, with each of its options, is in", () => {
  const program = createProgram({}, () => undefined);
  const names = program.commands.map((command) => command.name());
  const flagsOf = (command) => command.options.filter(({ hidden }) => !hidden).map(({ long }) => long);
  const allFlags = [program, ...program.commands].flatMap(flagsOf);
  const missingFrom = (text, words) => words.filter((word) => !new RegExp(`(?<![\\w-])${word}(?![\\w-])`).test(text));

  it("the man page", () => {
    const page = readFileSync("dist/nds-thumb.1", "utf8")
      .replaceAll("\\-", "-")
      .replace(/\\f[A-Z]/g, "");
    const [top, ...sections] = page.split(/^\.SS "?(?:nds-thumb )?/m);
    expect(missingFrom(top, flagsOf(program))).toEqual([]);
    for (const command of program.commands) {
      const section = sections.find((text) => text.startsWith(command.name())) ?? "";
      expect(missingFrom(section, [command.name(), ...flagsOf(command)])).toEqual([]);
    }
  });

  it.each(["nds-thumb.bash", "_nds-thumb", "nds-thumb.fish"])("the completions of %s", (file) => {
    const script = readFileSync(`dist/completions/${file}`, "utf8").replaceAll(" -l ", " --");
    expect(missingFrom(script, [...names, ...allFlags])).toEqual([]);
  });

  it("the manual", () => {
    const pages = ["usage", "installing", "troubleshooting"].map((page) => readFileSync(`docs/${page}.md`, "utf8"));
    expect(missingFrom(pages.join(""), [...names.map((name) => `nds-thumb ${name}`), ...allFlags])).toEqual([]);
  });
});
