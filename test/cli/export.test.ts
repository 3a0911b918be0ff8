import fs, { readFileSync, symlinkSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { decodeApng, expectPicture } from "../support/pictures.ts";
import { animated, buildBanner, buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { call } from "../support/call.ts";
import { expectFailure, expectSuccess } from "../support/run.ts";
import { filesIn, scratch } from "../support/scratch.ts";
import { buildZip } from "../support/zip-builder.ts";

const rom = buildRom({ bannerOffset: 0x200 });

describe("export", () => {
  it("names icons after their ROMs, keeps subfolders, and never gives two ROMs one file", async () => {
    const folder = scratch({
      "roms/Game.nds": buildRom(pattern(1)),
      "roms/Game.zip": await buildZip({ "x.nds": buildRom(pattern(2)) }),
      "roms/sub/Game v1.1.nds.gz": gzipSync(buildRom(pattern(3))),
      "more/game.nds": buildRom(pattern(4)),
      "most/game.nds": buildRom(pattern(5)),
    });
    expectSuccess(await call(folder, ["export", "roms", "more", "most/game.nds", "-o", "out", "-s", "48"]));
    const names = ["Game.png", "Game.zip.png", "sub/Game v1.1.png", "game.nds.png", "game (2).png"];
    expect(filesIn(`${folder}/out`)).toEqual(names.toSorted());
    names.forEach((name, index) => expectPicture(`${folder}/out/${name}`, pattern(index + 1), 48));
  });

  it("takes two spellings of an accent for one name, as some file systems do", async () => {
    const folder = scratch({ "\u00e9.nds": rom, "e\u0301.dsi": rom });
    expectSuccess(await call(folder, ["export", "\u00e9.nds", "e\u0301.dsi", "-o", "out"]));
    expect(filesIn(`${folder}/out`)).toEqual(["e\u0301.dsi.png", "\u00e9.png"]);
  });

  it.each(["G.tar.xz", "G.TAR.GZ", "G.nds.gz", "G.ds.gba", "G.sc.nds", "G.cia", "G.tgz"])(
    "exports %s as G.png",
    async (name) => {
      const folder = scratch({ [name]: rom });
      expectSuccess(await call(folder, ["export", name, "-o", "out"]));
      expect(filesIn(`${folder}/out`)).toEqual(["G.png"]);
    },
  );

  it("replaces its own icons that have a background", async () => {
    const folder = scratch({ "a.dsi": buildRom(animated()), "b.nds": rom });
    for (const background of ["#123456", "#654321"]) {
      expectSuccess(await call(folder, ["export", ".", "-o", "out", "--animate", "--background", background]));
    }
    expectPicture(`${folder}/out/b.png`, { ...pattern(), background: "654321" });
  });

  it.each(["--output=~/icons", "-o~/icons"])("takes the ~ in %s for the home folder", async (option) => {
    const [folder, HOME] = [scratch({ "a.nds": rom }), scratch()];
    expectSuccess(await call(folder, ["export", "a.nds", option], { env: { HOME } }));
    expect(filesIn(HOME)).toEqual(["icons/a.png"]);
  });

  it("carries on after a name that is taken", async () => {
    const folder = scratch({ "a.nds": rom, "a.png": "notes", "b.nds": rom });
    expect((await call(folder, ["export", "a.nds", "b.nds", "-o", "."])).stdout).toBe("1 exported, 1 failed\n");
  });

  it("blames the name, and not the folder, where the file system refuses it", async () => {
    const folder = scratch({ "a.nds": rom });
    expectFailure(await call(folder, ["export", "a.nds", "-o", "/proc"]), "/proc/a.png", "does not accept this name");
    expectFailure(await call(folder, ["export", "a.nds", "-o", "/proc/a/b"]), "/proc/a", "does not accept this name");
  });

  it("blames the name too where the file system refuses even to look it up", async () => {
    const { statSync } = fs;
    const spy = vi.spyOn(fs, "statSync").mockImplementation((path, ...rest) => {
      if (String(path) === "/proc/a.png") throw Object.assign(new Error(), { code: "EINVAL", syscall: "stat" });
      return statSync(path, ...rest);
    });
    onTestFinished(() => {
      spy.mockRestore();
      syncBuiltinESMExports();
    });
    const result = await call(scratch({ "a.nds": rom }), ["export", "a.nds", "-o", "/proc"]);
    expectFailure(result, "/proc/a.png", "does not accept this name");
  });

  it("animates what moves, and counts what does not", async () => {
    const folder = scratch({ "a.dsi": buildRom(animated()), "b.nds": rom });
    const { stdout } = expectSuccess(await call(folder, ["export", "--animate", ".", "-o", "out"]));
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
      expectSuccess(await call(folder, ["export", ".", "-o", ".", ...options]));
    }
    const names = ["Game.png", "Game.bin.png", "Game.bnr.png", "Game.gz.png"];
    expect(filesIn(folder).filter((name) => name.endsWith(".png"))).toEqual(names.toSorted());
    names.forEach((name, index) => expectPicture(`${folder}/${name}`, pattern(index)));
  });

  it("does not write to a device that has the name", async () => {
    const folder = scratch({ "a.nds": rom });
    symlinkSync("/dev/null", `${folder}/a.png`);
    expectFailure(await call(folder, ["export", "--force", "a.nds", "-o", "."]), "./a.png", "not overwritten");
  });
});
