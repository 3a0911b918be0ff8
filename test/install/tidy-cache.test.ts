/** The tidy step, which goes by the cache alone. */
import { randomBytes } from "node:crypto";
import fs, { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { PNG } from "pngjs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { putFailureRecord, putOthersThumbnail } from "../support/cache.ts";
import { ENTRY, setUp } from "../support/installer.ts";
import { expectPicture, textOf } from "../support/pictures.ts";
import { buildCia, buildRom, expectedRgba, pattern } from "../../fixtures/rom-builder.ts";
import { expectSuccess, run } from "../support/run.ts";
import { filesIn, put } from "../support/scratch.ts";

const SHARP = PNG.sync.write({ width: 64, height: 64, data: expectedRgba(pattern(), 64) });
const BLURRY = PNG.sync.write({ width: 64, height: 64, data: randomBytes(4 * 64 * 64) });

/** Returns what gives the paths below `folder` that this process has looked at since. */
function watchFilesIn(folder) {
  const calls = ["openSync", "statSync", "lstatSync", "existsSync", "accessSync", "readFileSync"];
  const spies = [vi.spyOn(fs.realpathSync, "native"), ...calls.map((name) => vi.spyOn(fs, name))];
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
  const paths = () => spies.flatMap((spy) => spy.mock.calls.map(([path]) => String(path)));
  return () => paths().filter((path) => path.startsWith(folder));
}

it("a first install removes a file manager's thumbnails of ROMs, and no others", async () => {
  const { home, inPrefix } = setUp();
  const pictures = {
    ...{ "blurry.nds": BLURRY, "blurry.srl": BLURRY, "sharp.DSI": SHARP, "game.zip": SHARP },
    ...{ "comic.zip": BLURRY, "3ds.cia": BLURRY, "pixel-art.png": SHARP },
  };
  const paths = Object.entries(pictures).map(([name, png]) => putOthersThumbnail(home, "large", `/roms/${name}`, png));
  expect(expectSuccess(await inPrefix("install")).stdout).toContain("Removed 4 outdated ROM thumbnails");
  const left = Object.keys(pictures).filter((_, index) => existsSync(paths[index]));
  expect(left).toEqual(["comic.zip", "3ds.cia", "pixel-art.png"]);
});

it("a thumbnail that names no file goes if it is an icon, as PCManFM stores ours", async () => {
  const { home, inPrefix } = setUp();
  put(`${home}/.cache/thumbnails`, { "normal/icon.png": SHARP, "normal/video.png": BLURRY });
  expectSuccess(await inPrefix("install"));
  expect(filesIn(`${home}/.cache/thumbnails`)).toEqual(["normal/video.png"]);
});

it("an install that changes nothing reads no thumbnail", async () => {
  const { home, command } = setUp();
  expectSuccess(await command(["install", "--background", "white"]));
  const thumbnail = putOthersThumbnail(home, "large", "/roms/a.nds", SHARP);
  const lookedAt = watchFilesIn(thumbnail);
  for (const args of [["install"], ["install", "--user"], ["uninstall", "--user"]]) expectSuccess(await command(args));
  expect(lookedAt()).toEqual([]);
  expectSuccess(await command(["install", "--background", "none"]));
  expect(lookedAt()).toContain(thumbnail);
});

it("an install that takes over from another thumbnailer removes its pictures, though ours was there too", async () => {
  const { home, system, command } = setUp();
  expectSuccess(await command(["install"]));
  const other = "[Thumbnailer Entry]\nExec=/bin/sh\nMimeType=application/x-nintendo-ds-rom;\n";
  put(system, { "usr/local/share/thumbnailers/a.thumbnailer": other });
  const thumbnail = putOthersThumbnail(home, "large", "/roms/a.nds", BLURRY);
  expectSuccess(await command(["install", "--user"]));
  expect(existsSync(thumbnail)).toBe(false);
});

it("no install or uninstall looks at a file that the cache names", async () => {
  const { home, command } = setUp();
  const names = ["a.nds", "a.srl", "a.cia", "a.zip", "a.7z"];
  put(`${home}/share`, Object.fromEntries(names.map((name) => [name, buildRom()])));
  expectSuccess(await command(["cache", "-s", "128", "share"]));
  const lookedAt = watchFilesIn(`${home}/share/`);
  for (const args of [["install"], ["install", "--user", "--background", "black"], ["uninstall", "--user"]]) {
    for (const name of names) {
      putOthersThumbnail(home, "large", `${home}/share/${name}`, SHARP);
      putFailureRecord(home, `${home}/share/${name}`);
    }
    vi.clearAllMocks();
    expectSuccess(await command(args, { XDG_CURRENT_DESKTOP: "X-Cinnamon" }));
    expect(lookedAt(), args.join(" ")).toEqual([]);
  }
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

  /** The CIA is gone afterwards, as on a card that is not plugged in. */
  async function withCachedCia(installOptions, cacheOptions = []) {
    const place = setUp();
    put(place.home, { "a.cia": buildCia(buildRom()) });
    expectSuccess(await place.command(["install", "--user", ...installOptions]));
    expectSuccess(await place.command(["cache", "-s", "128", "a.cia", ...cacheOptions]));
    rmSync(`${place.home}/a.cia`);
    const thumbnail = `${place.home}/.cache/${filesIn(`${place.home}/.cache`)}`;
    const expectBackground = (background) => expectPicture(thumbnail, { ...pattern(), background }, 128);
    return { ...place, thumbnail, expectBackground };
  }

  it.each(["none", "black"])("recolours what `cache` wrote on %s, and keeps its text", async (first) => {
    const { command, thumbnail, expectBackground } = await withCachedCia(["--background", first]);
    const text = textOf(thumbnail);
    for (const [name, digits] of [["#12ab9f", "12ab9f"], ["none"]]) {
      const { stdout } = expectSuccess(await command(["install", "--user", "--background", name]));
      expect(stdout).toContain("Changed the background of 1 cached icon.");
      expectBackground(digits);
      expect(textOf(thumbnail)).toEqual({ ...text, "X-nds-thumb::Background": name });
    }
  });

  it("given again, finishes a change that was broken off", async () => {
    const { home, command, thumbnail, expectBackground } = await withCachedCia([]);
    const before = readFileSync(thumbnail);
    expectSuccess(await command(["install", "--user", "--background", "white"]));
    put("", { [thumbnail]: before });
    const outdated = putOthersThumbnail(home, "large", "/roms/a.nds", SHARP);
    expectSuccess(await command(["install", "--user", "--background", "white"]));
    expectBackground("ffffff");
    expect(existsSync(outdated)).toBe(false);
  });

  it("changes the other files after one that it cannot, and says so", async () => {
    const { home, command, thumbnail, expectBackground } = await withCachedCia([]);
    const stuck = thumbnail.replace(/\w+\.png$/, "0.png");
    put("", { [stuck]: readFileSync(thumbnail) });
    // A folder in the place of its temporary file stops even root.
    mkdirSync(`${stuck}.nds-thumb-${process.pid}`);
    const outdated = putOthersThumbnail(home, "large", "/roms/b.nds", SHARP);
    const { stdout } = expectSuccess(await command(["install", "--user", "--background", "white"]));
    expect(stdout).toContain("Changed the background of 1 cached icon.\n");
    expect(stdout).toContain(`Your thumbnail cache was not fully tidied: ${stuck}: `);
    expectBackground("ffffff");
    expect(existsSync(outdated)).toBe(false);
  });

  it("leaves what `cache --background` made through a plain reinstall and an uninstall", async () => {
    const { command, expectBackground } = await withCachedCia([], ["--background", "black"]);
    for (const action of ["install", "uninstall"]) expectSuccess(await command([action, "--user"]));
    expectBackground("000000");
  });

  it("is that of the install which the desktop uses", async () => {
    const { command, expectBackground } = await withCachedCia(["--background", "white"]);
    expectSuccess(await command(["install", "--background", "black"]));
    expectBackground("ffffff");
    expectSuccess(await command(["uninstall", "--user"]));
    expectBackground("000000");
  });

  it("changes in the cache even if nobody reads the installer's output", async () => {
    const { home, copy, baseEnv, expectBackground } = await withCachedCia(["--background", "white"]);
    const install = [process.execPath, `${copy}/dist/nds-thumb.cjs`, "install", "--user", "--background", "none"];
    run(home, install, { env: baseEnv, shell: '"$@" | :' });
    expectBackground(undefined);
  });
});

it("an install and an uninstall remove the failure records of ROMs and archives, by their names", async () => {
  const { home, inPrefix } = setUp();
  const names = ["a.nds", "B.DSI", "c.ds.gba", "game.srl", "a.zip", "a.7z", "a.tar.gz", "a.docx", "nds.mp4"];
  for (const action of ["install", "uninstall"]) {
    const records = names.map((name) => putFailureRecord(home, `/roms/${name}`));
    expect(expectSuccess(await inPrefix(action)).stdout).toContain("Removed 7 cached failure records");
    expect(records.filter(existsSync)).toEqual(records.slice(-2));
  }
});
