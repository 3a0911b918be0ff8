import { syncBuiltinESMExports } from "node:module";
import tty from "node:tty";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { animated, buildBanner, buildHeader, buildRom } from "../../../fixtures/rom-builder.ts";
import { call } from "../../support/call.ts";
import { expectFailure, expectSuccess } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";

const titles = ["ゲーム\n会社", "Game\nThe Sequel\nMaker", "Jeu\nÉditeur"];
const rom = buildRom({ ...animated(), titles, unitCode: 2, logo: true }).fill("4553544100000300", 0x230, 0x238, "hex");
const jsonLines = ({ stdout }) => stdout.trimEnd().split("\n").map(JSON.parse);

it("describes a ROM in plain text on a pipe", async () => {
  expect(expectSuccess(await call(scratch({ "a.nds": rom }), ["info", "a.nds"])).stdout).toBe(`a.nds
  Title      Game
  Subtitle   The Sequel
  Publisher  Maker
  Game code  ATSE
  Region     USA
  Platform   DS, with DSi features
  Title ID   0003000041545345
  Versions   ROM 0, banner 0x103
  CRCs       header ok, logo ok, v1 ok, v2 ok, v3 ok, animation ok
  Animation  2 frames, 0.5 s, loops
`);
});

it.each([
  [{}, true],
  [{ NO_COLOR: "1" }, false],
  [{ TERM: "dumb" }, false],
])("on a terminal with %j, draws the icon: %s", async (env, draws) => {
  const spy = vi.spyOn(tty, "isatty").mockReturnValue(true);
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
  const { stdout } = expectSuccess(await call(scratch({ "a.nds": rom }), ["info", "a.nds"], { env }));
  expect(stdout.includes("▀")).toEqual(draws);
  expect(stdout.includes("\x1b")).toEqual(draws);
});

it("carries on after a bad file, and lists warnings", async () => {
  const result = await call(scratch({ bad: "text", cut: rom.subarray(0, -1) }), ["info", "bad", "cut"]);
  expectFailure(result, "bad", "not a Nintendo DS ROM");
  expect(result.stdout).toContain("Warning    the DSi animation is missing");
});

it("takes a folder, and ignores what is no ROM", async () => {
  const folder = scratch({ "roms/a.nds": rom, "roms/notes.txt": "text", "roms/sub/b": rom });
  expect(expectSuccess(await call(folder, ["info", "roms"])).stdout.match(/^\S+/gm)).toEqual([
    "roms/a.nds",
    "roms/sub/b",
  ]);
});

it("says when a folder has no ROM", async () => {
  expect(expectSuccess(await call(scratch({ "texts/a": "" }), ["info", "--json", "texts"]))).toMatchObject({
    stdout: "",
    stderr: "nds-thumb: texts/: no Nintendo DS ROM was found in this folder\n",
  });
});

it.each([
  ["no banner", buildHeader({ bannerOffset: 0 })],
  ["truncated", gzipSync(rom.subarray(0, 0x1000))],
])("shows the header of a ROM that fails with %s", async (cause, bytes) => {
  const folder = scratch({ a: bytes });
  const result = await call(folder, ["info", "a"]);
  expectFailure(result, "a", cause);
  expect(result.stdout).toMatch(/^a\n +Title +TEST GAME\n +Game code +ATSE\n/);
  expect(jsonLines(await call(folder, ["info", "--json", "a"]))).toMatchObject([
    { error: {}, header: { gameCode: "ATSE" } },
  ]);
});

it.each([
  ["ROM", buildRom],
  ["banner", buildBanner],
])("shows the titles of a %s whose icon is blank, beside the error", async (_, build) => {
  const folder = scratch({ a: build({ indices: new Uint8Array(1024), titles }) });
  const result = await call(folder, ["info", "a"]);
  expectFailure(result, "a", "blank");
  expect(result.stdout).toMatch(/^a\n +Title +Game\n +Subtitle +The Sequel\n +Publisher +Maker\n/);
  expect(jsonLines(await call(folder, ["info", "--json", "--lang", "fr", "a"]))).toMatchObject([
    { error: { code: "blank-icon" }, title: { name: "Jeu" }, titles: { en: { name: "Game" } } },
  ]);
});

it.each([
  [{ LANG: "fr_FR.UTF-8" }, [], "Jeu"],
  [{ LANG: "fr_FR.UTF-8", LC_ALL: "ja_JP.UTF-8" }, [], "ゲーム"],
  [{ LANG: "pt_BR.UTF-8", LANGUAGE: "pt:fr" }, [], "Jeu"],
  [{ LANG: "C", LANGUAGE: "fr" }, [], "Game"],
  [{ LANG: "de_DE.UTF-8" }, [], "Game"],
  [{ LANG: "fr_FR.UTF-8" }, ["--lang", "ja"], "ゲーム"],
])("with %j and %j, the title is %s", async (env, args, title) => {
  expect((await call(scratch({ a: rom }), ["info", ...args, "a"], { env })).stdout).toContain(`Title      ${title}\n`);
});

it.each([[[]], [["--json"]]])("%j lets no control character through", async (args) => {
  const name = "\x1b]0;x\x07\udc9b.nds";
  const hostile = buildRom({ titles: ["A\x1b[2J\x9b\x7f\u202e\u2028B\rC"] });
  const { stdout } = expectSuccess(await call(scratch({ [name]: hostile }), ["info", ...args, name]));
  expect(stdout.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e\u2028]/u);
  expect(stdout).toMatch(/A\\(x1B|u001b)\[2J/);
});

describe("--json", () => {
  it("has the documented fields", async () => {
    const folder = scratch({ "a b.nds": rom });
    const english = { name: "Game", subtitle: "The Sequel", publisher: "Maker", text: titles[1] };
    expect(jsonLines(expectSuccess(await call(folder, ["info", "--json", "a b.nds"])))).toEqual([
      {
        file: "a b.nds",
        uri: `file://${folder}/a%20b.nds`,
        archiveEntry: null,
        title: english,
        titles: {
          ja: { name: "ゲーム", subtitle: null, publisher: "会社", text: titles[0] },
          en: english,
          fr: { name: "Jeu", subtitle: null, publisher: "Éditeur", text: titles[2] },
        },
        header: {
          title: "TEST GAME",
          gameCode: "ATSE",
          makerCode: "01",
          region: "USA",
          platform: "dsi-enhanced",
          romVersion: 0,
          titleId: "0003000041545345",
        },
        bannerVersion: 0x103,
        crcs: { header: "ok", logo: "ok", v1: "ok", v2: "ok", v3: "ok", animation: "ok" },
        animation: { frames: 2, ticks: 30, seconds: 0.5, loops: true },
        warnings: [],
      },
    ]);
  });

  it("gives a failure a line of its own, with its code", async () => {
    const result = await call(scratch({ bad: "text", good: rom }), ["info", "--json", "bad", "missing", "good"]);
    expect(jsonLines(result).map(({ file, error }) => [file, error?.code])).toEqual([
      ["bad", "not-a-rom"],
      ["missing", "io"],
      ["good", undefined],
    ]);
    expect(result.status).toBe(1);
    expect(result.stderr).toBe("");
  });
});
