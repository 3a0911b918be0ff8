/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { putFailureRecord, putOthersThumbnail } from "../support/cache.ts";
import { ENTRY, setUp } from "../support/installer.ts";
import { expectPicture } from "../support/pictures.ts";
import { buildHeader, buildRom, expectedRgba, pattern } from "../../fixtures/rom-builder.ts";
import { expectSuccess } from "../support/run.ts";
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
  expect(expectSuccess(await inPrefix("install")).stdout).toContain(
    "Removed 2 ROM thumbnails that another program made",
  );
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

  it("removes the thumbnails of ROMs, zipped ones too, only when it changes", async () => {
    const { home, command } = setUp();
    put(home, {
      "a.nds": buildRom(),
      "b.zip": await buildZip({ "b.nds": buildRom() }),
      "c.zip": await buildZip({ c: "" }),
    });
    const white = PNG.sync.write({ width: 32, height: 32, data: expectedRgba({ ...pattern(), background: "ffffff" }) });
    const leftAfter = async (background) => {
      const names = ["a.nds", "b.zip", "c.zip", "unplugged.7z", "d.jpg"];
      const paths = names.map((name) => putOthersThumbnail(home, "large", `${home}/${name}`, white));
      expectSuccess(await command(["install", "--user", "--background", background]));
      return names.filter((_, index) => existsSync(paths[index])).join(" ");
    };
    expect([await leftAfter("white"), await leftAfter("#ffffff"), await leftAfter("none")]).toEqual([
      "c.zip d.jpg",
      "a.nds b.zip c.zip unplugged.7z d.jpg",
      "c.zip d.jpg",
    ]);
  });
});

it("removes the user's own entry only for a new one that the desktop will find, and only if it is ours", async () => {
  const { home, prefix, command, inPrefix } = setUp();
  const [own, searched] = [`${home}/.local/${ENTRY}`, { XDG_DATA_DIRS: `${prefix}/share` }];
  expectSuccess(await command(["install", "--user"]));
  const content = readFileSync(own);
  expectSuccess(await inPrefix("install"));
  expect(existsSync(own)).toBe(true);
  expect(expectSuccess(await inPrefix("install", searched)).stdout).toContain(`Removed your own ${own}`);
  expectSuccess(await command(["uninstall", "--user"]));
  put("", { [own]: content });
  expectSuccess(await inPrefix("install", searched));
  expect(existsSync(own)).toBe(true);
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
