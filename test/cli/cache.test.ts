import { chmodSync, existsSync, statSync, symlinkSync, utimesSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { identify, writeThumbnail } from "../../src/freedesktop/thumbnail-cache.ts";
import { readRom } from "../../src/index.ts";
import { thumbnailName, putFailureRecord, putOthersThumbnail } from "../support/cache.ts";
import { expectPicture, textOf } from "../support/pictures.ts";
import { buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { call } from "../support/call.ts";
import { CLI, cli, expectFailure, expectSuccess, unprivileged } from "../support/run.ts";
import { filesIn, put, scratch } from "../support/scratch.ts";

const rom = buildRom({ bannerOffset: 0x200 });

describe("cache", () => {
  const cache = async (folder, ...args) => expectSuccess(await call(folder, ["cache", ...args])).stdout.trim();
  const entry = (folder, size, name = "a.nds") =>
    `${folder}/.cache/thumbnails/${size}/${thumbnailName(`file://${folder}/${name}`)}`;

  it("writes private entries of 128 and 256 px, to the specification", async () => {
    const folder = scratch({ "a b#é.nds": rom });
    utimesSync(`${folder}/a b#é.nds`, 0, 1234567890.9999);
    await cache(folder, "a b#é.nds");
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

  it("also names them as old and new Dolphin and COSMIC Files do, where that differs", async () => {
    const folder = scratch({ "roms/a [!];é.nds": rom });
    symlinkSync("roms", `${folder}/link`);
    await cache(folder, "-s", "128", "link");
    const paths = [
      "link/a%20%5B!%5D%3B%C3%A9.nds",
      "roms/a%20[!];%C3%A9.nds",
      "link/a%20[!];%C3%A9.nds",
      "link/a%20%5B!%5D;%C3%A9.nds",
      "roms/a%20%5B!%5D;%C3%A9.nds",
    ].map((name) => entry(folder, "normal", name));
    expect(filesIn(`${folder}/.cache`).map((path) => `${folder}/.cache/${path}`)).toEqual(paths.toSorted());
    expect(await cache(folder, "--clear", "link")).toBe("1 cleared");
    expect(filesIn(`${folder}/.cache`)).toEqual([]);
  });

  it("takes other sizes, and XDG_CACHE_HOME only if it is absolute", async () => {
    const folder = scratch({ "a.nds": rom });
    expectSuccess(await call(folder, ["cache", "-s", "512,1024", "a.nds"], { env: { XDG_CACHE_HOME: "relative" } }));
    expectPicture(entry(folder, "x-large"), pattern(), 512);
    expectPicture(entry(folder, "xx-large"), pattern(), 1024);
    expectSuccess(await call(folder, ["cache", "a.nds"], { env: { XDG_CACHE_HOME: `${folder}/other` } }));
    expect(filesIn(`${folder}/other/thumbnails`)).toHaveLength(2);
    expect((await call(folder, ["cache", "-s", "100", "a.nds"])).status).toBe(2);
  });

  it("skips a current entry, unless the ROM has changed or it is forced", async () => {
    const folder = scratch({ "a.nds": rom });
    expect(await cache(folder, "a.nds")).toBe("1 cached");
    expect(await cache(folder, "a.nds")).toBe("0 cached, 1 already current");
    utimesSync(`${folder}/a.nds`, 5, 5);
    expect(await cache(folder, "a.nds")).toBe("1 cached");
    putOthersThumbnail(folder, "large", `${folder}/a.nds`);
    expect(await cache(folder, "--force", "a.nds")).toBe("1 cached");
    expectPicture(entry(folder, "large"), pattern(), 256);
  });

  it("--force also replaces a thumbnail that a file manager made in another size", async () => {
    const folder = scratch({ "a.nds": rom });
    const large = putOthersThumbnail(folder, "x-large", `${folder}/a.nds`);
    await cache(folder, "--force", "a.nds");
    expectPicture(large, pattern(), 512);
    expect(filesIn(`${folder}/.cache`)).toHaveLength(3);
  });

  it("--force with --size leaves the other sizes alone", async () => {
    const folder = scratch({ "a.nds": rom });
    const large = putOthersThumbnail(folder, "large", `${folder}/a.nds`);
    await cache(folder, "--force", "--size", "128", "a.nds");
    expectPicture(entry(folder, "normal"), pattern(), 128);
    expect(textOf(large)).not.toHaveProperty("Software");
  });

  it.each(["ours", "another program's"])(
    "replaces %s when the ROM is replaced by one of the same size and date",
    async (whose) => {
      const folder = scratch({ "a.nds": rom });
      utimesSync(`${folder}/a.nds`, 5, 5);
      if (whose === "ours") await cache(folder, "a.nds");
      else utimesSync(putOthersThumbnail(folder, "large", `${folder}/a.nds`), 9, 9);
      utimesSync(`${put(folder, { "a.nds": buildRom({ ...pattern(2), bannerOffset: 0x200 }) })}/a.nds`, 5, 5);
      expect(await cache(folder, "-s", "256", "a.nds")).toBe("1 cached");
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

  it("does not call an entry current where its ROM may not be read", async () => {
    const folder = scratch({ "a.nds": rom, ".cache/thumbnails/normal/other": "" });
    // The entry comes after the change of mode, which changes the ctime too.
    chmodSync(`${folder}/a.nds`, 0);
    const original = identify(`${folder}/a.nds`, `file://${folder}/a.nds`);
    writeThumbnail(dirname(entry(folder, "normal")), original, (await readRom(rom)).icon, 128, "none");
    chmodSync(entry(folder, "normal"), 0o644);
    expectFailure(unprivileged(folder, CLI, ["cache", "-s", "128", "a.nds"]), "a.nds", "permission denied");
  });

  it("goes by another program's current thumbnail only for a file that is a ROM", async () => {
    const folder = scratch({ "roms/a.nds": rom, "roms/photo.jpg": "x" });
    for (const name of ["a.nds", "photo.jpg"]) putOthersThumbnail(folder, "large", `${folder}/roms/${name}`);
    expect(await cache(folder, "-s", "256", "roms")).toBe("0 cached, 1 already current, 1 ignored (not a ROM)");
    expect(await cache(folder, "-s", "256", "--background", "black", "roms")).toBe("1 cached, 1 ignored (not a ROM)");
  });

  it("clears a ROM that is gone", async () => {
    const folder = scratch();
    putOthersThumbnail(folder, "large", `${folder}/gone.nds`);
    expect(await cache(folder, "--clear", "gone.nds", "never.nds")).toBe("1 cleared, 1 not in the cache");
  });

  it("clears the ROM's failure record, and no other", async () => {
    const folder = scratch({ "a.nds": rom });
    const records = ["a.nds", "b.nds", "c.mp4"].map((name) => putFailureRecord(folder, `${folder}/${name}`));
    await cache(folder, "a.nds");
    expect(records.filter(existsSync)).toEqual(records.slice(1));
    expect(await cache(folder, "--clear-failures")).toBe("1 failure record removed");
    expect(records.filter(existsSync)).toEqual(records.slice(2));
  });

  it("--clear removes every size of the ROMs' entries, and no other file's", async () => {
    const folder = scratch({ "roms/a.nds": rom, "roms/a.gz": gzipSync(rom), "roms/photo.jpg": "x" });
    const photo = putOthersThumbnail(folder, "large", `${folder}/roms/photo.jpg`);
    await cache(folder, "-s", "128,512", "roms");
    expect(await cache(folder, "--clear", "roms")).toBe("2 cleared, 1 ignored (not a ROM)");
    expect(filesIn(`${folder}/.cache`).map((path) => `${folder}/.cache/${path}`)).toEqual([photo]);
  });
});
