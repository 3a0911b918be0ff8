/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { putFailureRecord, putOthersThumbnail } from "../support/cache.ts";
import { ENTRY, setUp } from "../support/installer.ts";
import { expectPicture } from "../support/pictures.ts";
import { buildHeader, buildRom, expectedRgba, pattern } from "../../fixtures/rom-builder.ts";
import { expectSuccess, run } from "../support/run.ts";
import { buildZip } from "../support/zip-builder.ts";
import { filesIn, put } from "../support/scratch.ts";

it("removes the thumbnails of ROMs that another program made, and no others", async () => {
  const { home, inPrefix } = setUp();
  put(home, {
    "blurry.nds": buildRom(),
    "ours.nds": buildRom(),
    "bare.nds": buildHeader({ bannerOffset: 0 }),
    "a.jpg": "",
  });
  const sharp = PNG.sync.write({ width: 256, height: 256, data: expectedRgba(pattern(), 256) });
  const blurry = PNG.sync.write({ width: 256, height: 256, data: randomBytes(4 * 256 * 256) });
  const entries = [
    ["blurry.nds", blurry, false],
    ["unplugged.nds", blurry, false],
    ["ours.nds", sharp, true],
    ["ours-unplugged.nds", sharp, true],
    ["bare.nds", blurry, true],
    ["a.jpg", blurry, true],
  ];
  const paths = entries.map(([name, png]) => putOthersThumbnail(home, "large", `${home}/${name}`, png));
  expect(expectSuccess(await inPrefix("install")).stdout).toContain("Removed 2 outdated ROM thumbnails");
  expect(paths.map(existsSync)).toEqual(entries.map(([, , stays]) => stays));
});

describe("--background", () => {
  it("goes in the entry and is remembered, and cache follows it unless told otherwise", async () => {
    const { home, command } = setUp();
    put(home, { "a.nds": buildRom() });
    expectSuccess(await command(["install", "--user", "--background", "#12AB9F"]));
    expect((await command(["install", "--user"])).stdout).toContain(
      "Kept from the last install: --background '#12ab9f'\n",
    );
    expect(readFileSync(`${home}/.local/${ENTRY}`, "utf8")).toContain(' --background "#12ab9f" -s %s %i %o\n');
    for (const [options, background] of [
      [[], "12ab9f"],
      [["--background", "none"], undefined],
      [[], "12ab9f"],
    ]) {
      expect((await command(["cache", "-s", "128", "a.nds", ...options])).stdout).toBe("1 cached\n");
      expectPicture(`${home}/.cache/${filesIn(`${home}/.cache`)}`, { ...pattern(), background }, 128);
    }
  });

  it("removes a file manager's thumbnails of ROMs, zipped ones too, if they show another", async () => {
    const { home, command } = setUp();
    const picture = { ...pattern(), indices: pattern().indices.with(0, 0) };
    put(home, {
      "a.nds": buildRom(picture),
      "b.zip": await buildZip({ "b.nds": buildRom(picture) }),
      "c.zip": await buildZip({ c: "" }),
    });
    const white = PNG.sync.write({ width: 32, height: 32, data: expectedRgba({ ...picture, background: "ffffff" }) });
    const leftAfter = async (background) => {
      const names = ["a.nds", "b.zip", "c.zip", "unplugged.7z", "d.jpg"];
      const paths = names.map((name) => putOthersThumbnail(home, "large", `${home}/${name}`, white));
      expectSuccess(await command(["install", "--user", "--background", background]));
      return names.filter((_, index) => existsSync(paths[index])).join(" ");
    };
    expect([await leftAfter("black"), await leftAfter("#ffffff"), await leftAfter("none")]).toEqual([
      "c.zip d.jpg",
      "a.nds b.zip c.zip unplugged.7z d.jpg",
      "c.zip d.jpg",
    ]);
  });

  async function cachedInWhite() {
    const place = setUp();
    put(place.home, { "a.nds": buildRom() });
    expectSuccess(await place.command(["install", "--user", "--background", "white"]));
    expectSuccess(await place.command(["cache", "a.nds"]));
    return { ...place, countCached: () => filesIn(`${place.home}/.cache`).length };
  }

  it("stays in what `cache` wrote through an upgrade and an uninstall, but not through a new install", async () => {
    const { command, countCached } = await cachedInWhite();
    const counts = [];
    for (const action of ["install", "uninstall", "install"]) {
      expectSuccess(await command([action, "--user"]));
      counts.push(countCached());
    }
    expect(counts).toEqual([2, 2, 0]);
  });

  it("is that of the install which the desktop uses", async () => {
    const { command, countCached } = await cachedInWhite();
    expectSuccess(await command(["install", "--background", "black"]));
    expect(countCached()).toBe(2);
    expectSuccess(await command(["uninstall", "--user"]));
    expect(countCached()).toBe(0);
  });

  it("changes in the cache even if nobody reads the installer's output", async () => {
    const { home, copy, baseEnv, countCached } = await cachedInWhite();
    const install = [process.execPath, `${copy}/dist/nds-thumb.cjs`, "install", "--user", "--background", "none"];
    run(home, install, { env: baseEnv, shell: '"$@" | :' });
    expect(countCached()).toBe(0);
  });
});

it("removes the failure records of ROMs, and no others", async () => {
  const { home, inPrefix } = setUp();
  put(home, { "game.srl": buildRom(), "ca.srl": "01\n" });
  const kept = {
    "a.nds": false,
    "B.DSI": false,
    "c.ds.gba": false,
    "game.srl": false,
    "ca.srl": true,
    "nds.mp4": true,
  };
  const records = Object.keys(kept).map((name) => putFailureRecord(home, `${home}/${name}`));
  expect(expectSuccess(await inPrefix("install")).stdout).toContain("Removed 4 cached failure records");
  expect(records.map(existsSync)).toEqual(Object.values(kept));
});
