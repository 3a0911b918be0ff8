import { chmodSync, linkSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { describe, expect, inject, it } from "vitest";
import { expectPicture } from "../support/pictures.ts";
import { buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { expectFailure, expectSuccess, run, unprivileged } from "../support/run.ts";
import { scratch, tree } from "../support/scratch.ts";

const rom = buildRom();
const thumb = (folder, args, shell?) => run(folder, [...inject("program"), ...args], { shell });

describe("IN", () => {
  it.each([
    ["a FIFO", "mkfifo in", "not a regular file"],
    ["a device", "ln -s /dev/zero in", "not a regular file"],
    ["a folder", "mkdir in", "is a folder"],
    ["missing", ":", "no such file or folder"],
    ["a loop of links", "ln -s in in", "too many levels of symbolic links"],
  ])("is %s", (_, prepare, cause) => {
    const folder = scratch();
    expectFailure(thumb(folder, ["in", "out.png"], `${prepare}; exec "$@"`), "in", cause);
    expect(tree(folder)).not.toContain("out.png");
  });

  it("may not be read", () => {
    const folder = scratch({ "in.nds": rom });
    chmodSync(`${folder}/in.nds`, 0);
    expectFailure(unprivileged(folder, inject("program"), ["in.nds", "out.png"]), "in.nds", "permission denied");
  });
});

describe("OUT", () => {
  it.each([
    ["in a missing folder", "none/out.png", ":", "the folder to write it in does not exist"],
    ["a folder", "out", "mkdir out", "is a folder"],
    ["a FIFO that nobody reads", "out", "mkfifo out", "nothing at the other end"],
    ["on a full disk", "/dev/full", ":", "no space left"],
    ["too long a name", "x".repeat(300), ":", "too long"],
  ])("is %s", (_, output, prepare, cause) => {
    expectFailure(thumb(scratch({ "in.nds": rom }), ["in.nds", output], `${prepare}; exec "$@"`), output, cause);
  });

  it("may not be written", () => {
    const folder = scratch({ "in.nds": rom });
    mkdirSync(`${folder}/shut`, 0o555);
    const result = unprivileged(folder, inject("program"), ["in.nds", "shut/out.png"]);
    expectFailure(result, "shut/out.png", "permission denied");
  });

  const underSizeLimit = 'ulimit -f 4; exec "$@"';

  it("is not left half written", () => {
    const folder = scratch({ "in.nds": rom });
    expectFailure(thumb(folder, ["-s", "2048", "in.nds", "out.png"], underSizeLimit), "out.png", "limit on file size");
    expect(tree(folder)).toEqual(["in.nds"]);
  });

  it("keeps its older picture if the new one cannot be written", () => {
    const folder = scratch({ "in.nds": rom });
    expectSuccess(thumb(folder, ["-s", "8", "in.nds", "out.png"]));
    expectFailure(thumb(folder, ["-s", "2048", "in.nds", "out.png"], underSizeLimit), "out.png", "limit on file size");
    expectPicture(`${folder}/out.png`, pattern(), 8);
  });

  it.each([
    ["the ROM itself", "in.nds"],
    ["a symlink to the ROM", "soft.png"],
    ["a hard link to the ROM", "hard.png"],
    ["another ROM", "other.nds"],
    ["a ROM whose title spells a picture's signature", "gif.nds"],
    ["any other file", "notes.txt"],
  ])("is never %s", (_, output) => {
    const gif = buildRom({ headerTitle: "GIF89a" });
    const folder = scratch({ "in.nds": rom, "other.nds": rom, "gif.nds": gif, "notes.txt": "keep" });
    symlinkSync("in.nds", `${folder}/soft.png`);
    linkSync(`${folder}/in.nds`, `${folder}/hard.png`);
    const before = readFileSync(`${folder}/${output}`);
    expectFailure(thumb(folder, ["in.nds", output]), output, "not overwritten");
    expect(readFileSync(`${folder}/${output}`).equals(before)).toBe(true);
  });
});
