import { readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { readRom, toPng } from "../../src/index.ts";
import { writeAtomically } from "../../src/output/atomic-file.ts";
import { makeFolders } from "../../src/output/folders.ts";
import { writePicture } from "../../src/output/picture-file.ts";
import { cli, expectFailure, run } from "../support/run.ts";
import { filesIn, scratch } from "../support/scratch.ts";

const picture = Buffer.from(toPng((await readRom(buildRom())).icon));
const writeIn = (folder, name) => writePicture(`${folder}/${name}`, folder, picture);

it.each([[""], ["GIF87a"], [Buffer.concat([picture, picture])]])(
  "replaces an empty file or a picture in place (%#)",
  (old) => {
    const folder = scratch({ a: old });
    const { ino } = statSync(`${folder}/a`);
    writeIn(folder, "a");
    expect(readFileSync(`${folder}/a`)).toEqual(picture);
    expect(statSync(`${folder}/a`).ino).toEqual(ino);
  },
);

it.each([["notes"], [buildRom({ headerTitle: "GIF89a" })]])("keeps any other file (%#)", (old) => {
  const folder = scratch({ a: old });
  expect(() => writeIn(folder, "a")).toThrow("not overwritten");
  expect(readFileSync(`${folder}/a`)).toEqual(Buffer.from(old));
});

it("writes to a device, but does not wait for a FIFO that nobody reads", () => {
  const folder = scratch();
  run(folder, ["mkfifo", "fifo"]);
  expect(() => writeIn(folder, "fifo")).toThrow("ENXIO");
  expect(() => writeIn("/dev", "full")).toThrow("ENOSPC");
  expect(() => writeIn("/dev", "null")).not.toThrow();
});

it("gives the true cause where it cannot make the file or its folder", () => {
  const folder = scratch({ file: "" });
  expect(() => writeIn(`${folder}/missing`, "a")).toThrow("the folder to write it in does not exist");
  expect(() => writeIn(`${folder}/file`, "a")).toThrow("ENOTDIR");
  expect(() => makeFolders(`${folder}/file/a`)).toThrow("a file stands where a folder should be");
});

it("leaves no half picture after a failed write, and puts an old one back", () => {
  const folder = scratch({ "a.nds": buildRom(), "old.png": picture });
  for (const name of ["new.png", "old.png"]) {
    const result = cli(folder, ["--force", "-s", "2048", "a.nds", name], {
      shell: `trap "" XFSZ; ulimit -f 4; exec "$@"`,
    });
    expectFailure(result, name, "limit on file size");
  }
  expect(filesIn(folder)).toEqual(["a.nds", "old.png"]);
  expect(readFileSync(`${folder}/old.png`)).toEqual(picture);
});

it("leaves no temporary file where it cannot be renamed", () => {
  const folder = scratch({ "taken/a": "" });
  expect(() => writeAtomically(`${folder}/taken`, `${folder}/new`, "", 0o600)).toThrow("EISDIR");
  expect(filesIn(folder)).toEqual(["taken/a"]);
});

it("does not write through a link that has the temporary name", () => {
  const folder = scratch({ precious: "keep" });
  symlinkSync("precious", `${folder}/new`);
  expect(() => writeAtomically(`${folder}/a`, `${folder}/new`, "lost", 0o600)).toThrow("EEXIST");
  expect(readFileSync(`${folder}/precious`, "utf8")).toBe("keep");
});
