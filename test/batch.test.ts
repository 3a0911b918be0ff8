import { randomBytes } from "node:crypto";
import { chmodSync, existsSync, readFileSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { readRom, toApng, toPng } from "../src/index.ts";
import { thumbnailName, putFailureRecord, putOthersThumbnail } from "./support/cache.ts";
import { decodeApng, expectPicture, textOf } from "./support/pictures.ts";
import { animated, buildBanner, buildHeader, buildRom, expectedRgba, pattern } from "./support/rom-builder.ts";
import { CLI, cli, cliWith, expectFailure, expectSuccess, run, unprivileged } from "./support/run.ts";
import { filesIn, put, scratch } from "./support/scratch.ts";
import { buildZip } from "./support/zip-builder.ts";

const rom = buildRom({ bannerOffset: 0x200 });

describe.each([
  { verb: "exported", args: ["export", "roms", "-o", "out"], outputs: "out" },
  { verb: "cached", args: ["cache", "-s", "128", "roms"], outputs: ".cache" },
])("$args.0", ({ verb, args, outputs }) => {
  it("ignores what is no ROM, skips what has no icon, and survives loops and FIFOs", () => {
    const bare = buildHeader({ bannerOffset: 0 });
    const folder = scratch({ "roms/a/b/1.nds": rom, "roms/caf\udce9": rom, "roms/bare.nds": bare, "roms/notes": "x" });
    symlinkSync("../..", `${folder}/roms/a/b/up`);
    symlinkSync("self", `${folder}/roms/self`);
    const { stdout } = expectSuccess(cli(folder, args, { shell: 'mkfifo roms/pipe; exec "$@"' }));
    expect(stdout).toBe(`2 ${verb}, 1 skipped (no icon), 2 ignored (not a ROM)\n`);
  });

  it("carries on after a bad ROM and after what it may not read, then exits 1", () => {
    const folder = scratch({
      "roms/a.nds": rom.subarray(0, 0x300),
      "roms/b.nds": rom,
      "roms/c/x": "",
      "roms/d.nds": rom,
    });
    for (const name of ["b.nds", "c"]) chmodSync(`${folder}/roms/${name}`, 0);
    const { status, stdout, stderr } = unprivileged(folder, CLI, args);
    chmodSync(`${folder}/roms/c`, 0o700);
    expect([status, stdout]).toEqual([1, `1 ${verb}, 2 failed, 1 not searched (unreadable folder)\n`]);
    expect(stderr).toMatch(/^.*a.nds: truncated.*\n.*b.nds: permission denied\n.*roms\/c\/: permission denied\n$/);
  });

  it("ignores an ordinary archive, and names one that needs a missing tool", async () => {
    const xz = Buffer.from("fd377a585a00", "hex");
    const folder = scratch({ "roms/a": await buildZip({ a: "text" }), "roms/b.xz": xz });
    const { status, stdout, stderr } = cli(folder, args, { env: { PATH: folder } });
    expect([status, stdout]).toEqual([1, `0 ${verb}, 1 ignored (not a ROM), 1 failed\n`]);
    expect(stderr).toMatch(/^nds-thumb: roms\/b.xz: no tool for xz is installed.*\n$/);
  });

  it("fails on a .nds that is a web page, and names the other files that were named", () => {
    const folder = scratch({ "roms/bad.nds": "<html>", "notes.txt": "text" });
    expectFailure(cli(folder, args), "roms/bad.nds", "not a Nintendo DS ROM");
    const named = expectSuccess(
      cli(
        folder,
        args.map((arg) => (arg === "roms" ? "notes.txt" : arg)),
      ),
    );
    expect(named.stderr).toBe("nds-thumb: notes.txt: not a Nintendo DS ROM\n");
  });

  it("says which folders have no ROM", () => {
    const folder = scratch({ "roms/sub/a.nds": rom, "texts/a.txt": "" });
    const { stderr } = expectSuccess(cli(folder, [...args, "texts", "roms/sub/"]));
    expect(stderr).toBe("nds-thumb: texts/: no Nintendo DS ROM was found in this folder\n");
  });

  it("leaves only whole pictures on Ctrl-C", () => {
    const folder = scratch(Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`roms/${index}.nds`, rom])));
    const result = run(folder, [...cliWith("break-off.cjs"), ...args], { env: { STEP: "10", SIGNAL: "SIGINT" } });
    const written = filesIn(`${folder}/${outputs}`);
    expect([result.status, result.stderr]).toEqual([130, `nds-thumb: interrupted: ${written.length} ${verb}\n`]);
    for (const path of written) expectPicture(`${folder}/${outputs}/${path}`, pattern(), outputs === "out" ? 32 : 128);
  });
});

describe("export", () => {
  it("names icons after their ROMs, keeps subfolders, and never gives two ROMs one file", async () => {
    const folder = scratch({
      "roms/Game.nds": buildRom(pattern(1)),
      "roms/Game.zip": await buildZip({ "x.nds": buildRom(pattern(2)) }),
      "roms/sub/Game v1.1.nds.gz": gzipSync(buildRom(pattern(3))),
      "more/game.nds": buildRom(pattern(4)),
      "most/game.nds": buildRom(pattern(5)),
    });
    expectSuccess(cli(folder, ["export", "roms", "more", "most/game.nds", "-o", "out", "-s", "48"]));
    const names = ["Game.png", "Game.zip.png", "sub/Game v1.1.png", "game.nds.png", "game (2).png"];
    expect(filesIn(`${folder}/out`)).toEqual(names.toSorted());
    names.forEach((name, index) => expectPicture(`${folder}/out/${name}`, pattern(index + 1), 48));
  });

  it("replaces its own icons that have a background", () => {
    const folder = scratch({ "a.dsi": buildRom(animated()), "b.nds": rom });
    for (const background of ["#123456", "#654321"]) {
      expectSuccess(cli(folder, ["export", ".", "-o", "out", "--animate", "--background", background]));
    }
    expectPicture(`${folder}/out/b.png`, { ...pattern(), background: "654321" });
  });

  it("blames the name, and not the folder, where the file system refuses it", () => {
    const folder = scratch({ "a.nds": rom });
    expectFailure(cli(folder, ["export", "a.nds", "-o", "/proc"]), "/proc/a.png", "does not accept this name");
    expectFailure(cli(folder, ["export", "a.nds", "-o", "/proc/a/b"]), "/proc/a", "does not accept this name");
  });

  it("animates what moves, and counts what does not", () => {
    const folder = scratch({ "a.dsi": buildRom(animated()), "b.nds": rom });
    const { stdout } = expectSuccess(cli(folder, ["export", "--animate", ".", "-o", "out"]));
    expect(stdout).toBe("1 exported, 1 exported as stills (no animation)\n");
    expect(decodeApng(readFileSync(`${folder}/out/a.png`)).count).toBe(2);
  });

  it("gives a ROM the plain name before a banner or an archive, and reuses the names", async () => {
    const folder = scratch({
      "Game.bin": buildBanner(pattern(1)),
      "Game.bnr": buildBanner(pattern(2)),
      "Game.gz": gzipSync(buildRom(pattern(3))),
      "Game.nds": rom,
    });
    for (const options of [["-s", "50"], ["--animate"], []]) {
      expectSuccess(cli(folder, ["export", ".", "-o", ".", ...options]));
    }
    const names = ["Game.png", "Game.bin.png", "Game.bnr.png", "Game.gz.png"];
    expect(filesIn(folder).filter((name) => name.endsWith(".png"))).toEqual(names.toSorted());
    names.forEach((name, index) => expectPicture(`${folder}/${name}`, pattern(index)));
  });

  describe("where a file has the name", async () => {
    const png = (size, edit, height = size) => {
      const data = expectedRgba(pattern(), size).subarray(0, 4 * size * height);
      edit(data);
      return PNG.sync.write({ width: size, height, data });
    };
    const moving = await readRom(buildRom(animated()));
    const manyColours = { indices: moving.icon.indices.map((_, at) => at % 32), palette: Array(32).fill(0) };
    manyColours.palette = manyColours.palette.map((_, at) => ({ red: at * 8 + (at >> 2), green: 0, blue: 0 }));
    const frames = [moving.animation.frames[0], { icon: manyColours, ticks: 5 }];

    function exportOver(content, ...options) {
      const folder = scratch({ "a.nds": rom, "a.png": content });
      const result = cli(folder, ["export", "a.nds", "-o", ".", ...options]);
      return { ...result, isKept: readFileSync(`${folder}/a.png`).equals(Buffer.from(content)) };
    }

    it.each([
      ["box art", png(64, (data) => data.fill(randomBytes(data.length)))],
      ["an icon with one pixel retouched", png(64, (data) => data.copy(data, 4 * 65, 4 * 40, 4 * 41))],
      ["a picture that is not square", png(64, () => {}, 32)],
      ["a colour that a DS cannot show", png(64, (data) => data.fill("102030ff", "hex"))],
      ["two such colours", png(32, (data) => data.fill("102030ff", "hex").fill("112030ffffffffff", 0, 8, "hex"))],
      ["such a colour beside transparency", png(32, (data) => data.fill(0).fill("102030ff", 0, 4, "hex"))],
      ["a grid of 32 colours", toPng(manyColours, 64)],
      ["an animation with one such frame", toApng({ ...moving, animation: { frames, loops: true } }, 64)],
      ["a cut picture", toPng(moving.icon).subarray(0, 100)],
    ])("keeps %s, unless forced", (_, content) => {
      expect(exportOver(content)).toMatchObject({
        status: 1,
        isKept: true,
        stdout: "0 exported, 1 failed\n",
        stderr: expect.stringMatching(/^nds-thumb: .\/a.png: not overwritten: .*--force.*\n$/),
      });
      expect(exportOver(content, "--force")).toMatchObject({ status: 0, isKept: false });
    });

    it.each([["notes"], [""], [buildRom({ headerTitle: "GIF89a" })]])("keeps what is no picture (%#)", (content) => {
      expect(exportOver(content, "--force")).toMatchObject({ status: 1, isKept: true });
    });
  });
});

describe("cache", () => {
  const cache = (folder, ...args) => expectSuccess(cli(folder, ["cache", ...args])).stdout.trim();
  const entry = (folder, size, name = "a.nds") =>
    `${folder}/.cache/thumbnails/${size}/${thumbnailName(`file://${folder}/${name}`)}`;

  it("writes private entries of 128 and 256 px, to the specification", () => {
    const folder = scratch({ "a b#é.nds": rom });
    utimesSync(`${folder}/a b#é.nds`, 0, 1234567890.9999);
    cache(folder, "a b#é.nds");
    for (const [name, size] of Object.entries({ normal: 128, large: 256 })) {
      const path = entry(folder, name, "a%20b%23%C3%A9.nds");
      expectPicture(path, pattern(), size);
      expect(textOf(path)).toEqual({
        "Thumb::URI": `file://${folder}/a%20b%23%C3%A9.nds`,
        "Thumb::MTime": "1234567890",
        "Thumb::Size": String(rom.length),
        "X-nds-thumb::CTime": String(statSync(`${folder}/a b#é.nds`, { bigint: true }).ctimeNs),
        Software: "nds-thumb",
      });
      expect([path, dirname(path)].map((each) => statSync(each).mode & 0o777)).toEqual([0o600, 0o700]);
    }
    expect(filesIn(`${folder}/.cache`)).toHaveLength(2);
  });

  it("also names them as old and new Dolphin and COSMIC Files do, where that differs", () => {
    const folder = scratch({ "roms/a [!];é.nds": rom });
    symlinkSync("roms", `${folder}/link`);
    cache(folder, "-s", "128", "link");
    const paths = [
      "link/a%20%5B!%5D%3B%C3%A9.nds",
      "roms/a%20[!];%C3%A9.nds",
      "link/a%20[!];%C3%A9.nds",
      "roms/a%20%5B!%5D;%C3%A9.nds",
    ].map((name) => entry(folder, "normal", name));
    expect(filesIn(`${folder}/.cache`).map((path) => `${folder}/.cache/${path}`)).toEqual(paths.toSorted());
    expect([cache(folder, "--clear", "link"), filesIn(`${folder}/.cache`)]).toEqual(["1 cleared", []]);
  });

  it("takes other sizes, and XDG_CACHE_HOME only if it is absolute", () => {
    const folder = scratch({ "a.nds": rom });
    expectSuccess(cli(folder, ["cache", "-s", "512,1024", "a.nds"], { env: { XDG_CACHE_HOME: "relative" } }));
    expectPicture(entry(folder, "x-large"), pattern(), 512);
    expectPicture(entry(folder, "xx-large"), pattern(), 1024);
    expectSuccess(cli(folder, ["cache", "a.nds"], { env: { XDG_CACHE_HOME: `${folder}/other` } }));
    expect(filesIn(`${folder}/other/thumbnails`)).toHaveLength(2);
    expect(cli(folder, ["cache", "-s", "100", "a.nds"]).status).toBe(2);
  });

  it("skips a current entry, unless the ROM has changed or it is forced", () => {
    const folder = scratch({ "a.nds": rom });
    expect([cache(folder, "a.nds"), cache(folder, "a.nds")]).toEqual(["1 cached", "0 cached, 1 already current"]);
    utimesSync(`${folder}/a.nds`, 5, 5);
    expect(cache(folder, "a.nds")).toBe("1 cached");
    putOthersThumbnail(folder, "large", `${folder}/a.nds`);
    expect(cache(folder, "--force", "a.nds")).toBe("1 cached");
    expectPicture(entry(folder, "large"), pattern(), 256);
  });

  it.each(["ours", "another program's"])(
    "replaces %s when the ROM is replaced by one of the same size and date",
    (whose) => {
      const folder = scratch({ "a.nds": rom });
      utimesSync(`${folder}/a.nds`, 5, 5);
      if (whose === "ours") cache(folder, "a.nds");
      else utimesSync(putOthersThumbnail(folder, "large", `${folder}/a.nds`), 9, 9);
      utimesSync(`${put(folder, { "a.nds": buildRom({ ...pattern(2), bannerOffset: 0x200 }) })}/a.nds`, 5, 5);
      expect(cache(folder, "-s", "256", "a.nds")).toBe("1 cached");
      expectPicture(entry(folder, "large"), pattern(2), 256);
    },
  );

  it("names the file that it read, from a folder that was reached through a link", () => {
    const folder = scratch({ "card/a.nds": rom, "card/sub/x": "", "a.nds": buildRom(pattern(2)) });
    symlinkSync("card/sub", `${folder}/link`);
    expectSuccess(cli(folder, ["cache", "-s", "128", "../a.nds"], { shell: 'cd link; export PWD; exec "$@"' }));
    expectPicture(entry(folder, "normal", "card/a.nds"), pattern(), 128);
    expect(filesIn(`${folder}/.cache`)).toHaveLength(1);
  });

  it("does not call an entry current once its ROM may not be read", () => {
    const folder = scratch({ "a.nds": rom });
    expectSuccess(unprivileged(folder, CLI, ["cache", "a.nds"]));
    chmodSync(`${folder}/a.nds`, 0);
    expectFailure(unprivileged(folder, CLI, ["cache", "a.nds"]), "a.nds", "permission denied");
  });

  it("clears the ROM's failure record, and no other", () => {
    const folder = scratch({ "a.nds": rom });
    const records = ["a.nds", "b.nds", "c.mp4"].map((name) => putFailureRecord(folder, `${folder}/${name}`));
    cache(folder, "a.nds");
    expect(records.map(existsSync)).toEqual([false, true, true]);
    expect(cache(folder, "--clear-failures")).toBe("1 failure record removed");
    expect(records.map(existsSync)).toEqual([false, false, true]);
  });

  it("--clear removes every size of the ROMs' entries, and no other file's", () => {
    const folder = scratch({ "roms/a.nds": rom, "roms/a.gz": gzipSync(rom), "roms/photo.jpg": "x" });
    const photo = putOthersThumbnail(folder, "large", `${folder}/roms/photo.jpg`);
    cache(folder, "-s", "128,512", "roms");
    expect(cache(folder, "--clear", "roms")).toBe("2 cleared, 1 ignored (not a ROM)");
    expect(filesIn(`${folder}/.cache`).map((path) => `${folder}/.cache/${path}`)).toEqual([photo]);
  });
});
