/**
 * What the user docs have promised, and what releases have stored. The folders beside this file hold one of each stored
 * form, as the first release that had it wrote it.
 */
import { readFileSync, statSync, utimesSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { createProgram } from "../../src/cli/command-definitions.ts";
import * as library from "../../src/index.ts";
import { buildCia, buildHeader, buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { expectPicture, textOf } from "../support/pictures.ts";
import { thumbnailName } from "../support/cache.ts";
import { call } from "../support/call.ts";
import { releasedInstall } from "../support/earlier-installs.ts";
import { RELEASES, setUp } from "../support/installer.ts";
import { expectFailure, expectSuccess } from "../support/run.ts";
import { filesIn, put, scratch, tree } from "../support/scratch.ts";
import { buildZip, buildZipFront, indexOfZip } from "../support/zip-builder.ts";

const sample = readFileSync("data/sample.nds");
const blank = buildRom({ indices: new Uint8Array(1024) });
const stored = (name) => readFileSync(`test/released/${name}`);

it.each([
  ["nds-thumb", "-V --version -s --size --animate --no-tools --background --force"],
  ["info", "--json --lang --no-tools"],
  ["export", "-o --output -s --size --animate --force --background --no-tools"],
  ["cache", "-s --size --force --clear --clear-failures --background --no-tools"],
  ["doctor", "--file-manager"],
  ["install", "--user --prefix --force --file-manager --archives --background"],
  ["uninstall", "--user --prefix"],
])("%s still takes %s", (name, flags) => {
  const program = createProgram({}, () => undefined);
  const { options } = [program, ...program.commands].find((command) => command.name() === name);
  expect(options.flatMap(({ short, long }) => [short, long])).toEqual(expect.arrayContaining(flags.split(" ")));
});

it.each([
  ["doctor", "--file-manager", "nautilus nemo caja thunar pcmanfm pcmanfm-qt dolphin cosmic-files"],
  ["install", "--file-manager", "nautilus nemo caja thunar pcmanfm pcmanfm-qt dolphin cosmic-files"],
  ["install", "--archives", "none zip all"],
])("%s %s still takes %s", (name, flag, values) => {
  const { options } = createProgram({}, () => undefined).commands.find((command) => command.name() === name);
  expect(options.find(({ long }) => long === flag).argChoices).toEqual(expect.arrayContaining(values.split(" ")));
});

it.each([
  ["a.nds out.png", 0],
  ["text out.png", 1],
  ["a.nds text", 1],
  ["--no-tools a.nds out.png", 0],
  ["--background #12ab9f a.nds out.png", 0],
  ["--background red a.nds out.png", 2],
  ["-s 0 a.nds out.png", 2],
  ["unfinished.zip out.png", 0],
  ["info a.nds", 0],
  ["info art", 0],
  ["info a.nds text", 1],
  ["info blank.nds", 1],
  ["export a.nds blank.nds text -o out", 0],
  ["export cut.nds -o out", 1],
  ["export a.nds -o art", 1],
  ["export --force a.nds -o art", 0],
  ["cache a.nds blank.nds text", 0],
  ["cache cut.nds", 1],
  ["doctor missing", 1],
  ["install --user --archives some", 2],
  ["uninstall --user", 0],
])("`%s` still exits %i", async (line, status) => {
  const folder = scratch({ "a.nds": sample, "cut.nds": sample.subarray(0, 0x500), "blank.nds": blank, text: "text" });
  put(folder, { "art/a.png": "GIF89a box art", "unfinished.zip": buildZipFront({ "a.nds": sample }) });
  expect((await call(folder, line.split(" "))).status).toBe(status);
});

it.each([
  ["a ROM", 0, sample],
  ["a ROM with no icon", 1, blank],
  ["a text", 1, "text"],
])("after an install, the doctor on %s still exits %i", async (_, status, content) => {
  const { home, command } = setUp();
  const env = { XDG_DATA_DIRS: home, XDG_CONFIG_DIRS: home };
  expectSuccess(await command(["install", "--user"], env));
  put(home, { "a.nds": content });
  expect((await command(["doctor", "--file-manager", "caja", "a.nds"], env)).status).toBe(status);
});

it("info --json still has its fields", async () => {
  const { stdout } = await call(scratch({ "a.nds": sample }), ["info", "--json", "a.nds", "missing"]);
  const [text, uri] = ["Pocket Rocket\nA sample ROM\nnds-thumb", expect.stringMatching("^file:///")];
  const title = { name: "Pocket Rocket", subtitle: "A sample ROM", publisher: "nds-thumb", text };
  const codes = { gameCode: "####", makerCode: "01", region: null, platform: "ds", romVersion: 0, titleId: null };
  expect(stdout.trimEnd().split("\n").map(JSON.parse)).toMatchObject([
    {
      ...{ file: "a.nds", uri, archiveEntry: null, title, titles: { ja: title, ko: title }, bannerVersion: 259 },
      header: { title: "POCKET ROCKE", ...codes },
      crcs: { header: "ok", logo: "ok", v1: "ok", v2: "ok", v3: "ok", animation: "ok" },
      animation: { frames: 4, ticks: 28, seconds: 0.467, loops: true },
      warnings: [],
    },
    { file: "missing", uri, error: { code: "io", message: expect.any(String) } },
  ]);
});

it("info --json still gives the header of a ROM that has no icon", async () => {
  const { stdout } = await call(scratch({ "a.nds": buildHeader({ bannerOffset: 0 }) }), ["info", "--json", "a.nds"]);
  expect(JSON.parse(stdout)).toMatchObject({ error: { code: "no-banner" }, header: { gameCode: "ATSE" } });
});

describe("the library", async () => {
  it("exports these names, for good", () => {
    expect(Object.keys(library).sort()).toEqual(["NdsThumbError", "pickTitle", "readRom", "toApng", "toPng", "toRgba"]);
  });

  const zip = await buildZip({ "a.nds": sample });
  const edited = (bytes, at, ...values) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(values), bytes.subarray(at + values.length)]);
  const zip64 = await buildZip({ "a.nds": sample }, { zip64: true });
  const counts = zip64.indexOf("PK\x06\x06", 0, "latin1") + 24;

  it.each([
    ["not-a-rom", Buffer.from("text")],
    ["no-banner", buildHeader({ bannerOffset: 0 })],
    ["bad-banner", buildRom({ banner: Buffer.alloc(0x840, 9) })],
    ["truncated", sample.subarray(0, 0x500)],
    ["blank-icon", buildRom({ indices: new Uint8Array(1024) })],
    ["encrypted-rom", buildCia(sample, { encrypted: true })],
    ["no-rom-in-archive", await buildZip({ "a.txt": "text" })],
    ["encrypted-archive", edited(zip, indexOfZip(zip) + 8, 1)],
    ["damaged-archive", zip.subarray(0, 100)],
    ["unsupported-archive", edited(edited(zip, indexOfZip(zip) + 10, 77), 8, 77)],
    ["too-large", edited(edited(zip64, counts, 0, 0, 9), counts + 8, 0, 0, 9)],
    ["invalid-argument", "https://example.invalid/a.nds"],
    ["io", "/no/such/file"],
  ])("still gives %s", async (code, input) => {
    await expect(library.readRom(input)).rejects.toMatchObject({ name: "NdsThumbError", code });
  });

  it("still gives the warning unfinished-archive", async () => {
    const { warnings } = await library.readRom(zip.subarray(0, indexOfZip(zip)));
    expect(warnings).toMatchObject([{ code: "unfinished-archive" }]);
  });
});

it.each([
  ["560e07b", "560e07b", "1.0.0", undefined],
  ["51dfdd1", "51dfdd1", "1.0.0", undefined],
  ["51dfdd1", "51dfdd1-all", "1.0.0", "--archives all"],
  ["51dfdd1", "51dfdd1-none", "1.0.0", "--archives none"],
  ["80f14aa", "80f14aa", "1.2.0", "--archives all --background white --file-manager caja"],
])("an upgrade from %s with the entry %s keeps its options", async (release, entry, version, options) => {
  const { stdout } = await releasedInstall(release, { entry, data: "data" }).run("install");
  expect(stdout).toContain(`, in place of ${version}.`);
  expect(/^Kept .*: (.*)$/m.exec(stdout)?.[1]).toBe(options);
});

it.each(RELEASES)("the install of %s is removed", async (release) => {
  const { home, run } = releasedInstall(release);
  await run("uninstall");
  expect(tree(home)).toEqual([]);
});

// They are of `buildRom()`, which has transparent pixels, at this path, which is the same in any folder.
describe.each([
  ["560e07b", "none"],
  ["80f14aa", "none"],
  ["80f14aa-white", "white"],
])("the cache entry %s", (name, background) => {
  const ROM = "/proc/self/cwd/a.nds";
  const THUMBNAIL = `.cache/thumbnails/normal/${thumbnailName(`file://${ROM}`)}`;
  const entry = stored(`cache/${name}.png`);

  it("counts as current, is replaced when stale, and is removed", async () => {
    const folder = scratch({ "a.nds": buildRom() });
    utimesSync(`${folder}/a.nds`, 1e9, 1e9);
    // No file can be given the ctime that an entry notes, so the entry is given the file's.
    const { ctimeNs } = statSync(`${folder}/a.nds`, { bigint: true });
    const current = Buffer.from(entry.toString("latin1").replace(/(?<=::CTime\0)\d{19}/, ctimeNs), "latin1");
    const cache = async (...options) =>
      expectSuccess(await call(folder, ["cache", "-s", "128", ...options, ROM])).stdout;
    put(folder, { [THUMBNAIL]: current });
    expect(await cache("--background", background)).toBe("0 cached, 1 already current\n");

    put(folder, { "a.nds": buildRom(pattern(2)) });
    expect(await cache()).toBe("1 cached\n");
    expectPicture(`${folder}/${THUMBNAIL}`, pattern(2), 128);

    put(folder, { [THUMBNAIL]: current });
    expect(await cache("--clear")).toBe("1 cleared\n");
    expect(filesIn(`${folder}/.cache`)).toEqual([]);
  });

  it("takes a new background", async () => {
    const { home, command } = setUp();
    put(home, { [THUMBNAIL]: entry });
    expectSuccess(await command(["install", "--user", "--background", "#12ab9f"]));
    expect(textOf(`${home}/${THUMBNAIL}`)["X-nds-thumb::Background"]).toBe("#12ab9f");
    expectPicture(`${home}/${THUMBNAIL}`, { ...pattern(), background: "12ab9f" }, 128);
  });
});

describe("a saved picture", () => {
  it.each([
    ["still-7.png", "-s 7"],
    ["still-32.png", "-s 32"],
    ["still-100.png", "-s 100"],
    ["animated-48.png", "-s 48 --animate"],
    ["animated-48.gif", "-s 48 --animate"],
  ])("with no mark, %s, takes another icon once its own command has been run again", async (name, options) => {
    const folder = scratch({ "a.nds": sample, "b.nds": buildRom(), [name]: stored(`pictures/${name}`) });
    expectFailure(await call(folder, ["b.nds", name]), name, "--force");
    expectSuccess(await call(folder, [...options.split(" "), "a.nds", name]));
    expectSuccess(await call(folder, ["b.nds", name]));
    expectPicture(`${folder}/${name}`);
  });

  it.each(["marked.png", "marked.gif"])("with a mark, %s, takes another icon", async (name) => {
    const folder = scratch({ "b.nds": buildRom(), [name]: stored(`pictures/${name}`) });
    expectSuccess(await call(folder, ["b.nds", name]));
    expectPicture(`${folder}/${name}`);
  });
});
