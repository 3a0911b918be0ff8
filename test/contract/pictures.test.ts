import { closeSync, fstatSync, ftruncateSync, openSync, readFileSync, writeSync } from "node:fs";
import { describe, expect, inject, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { readRom } from "../../src/index.ts";
import { READABLE, REFUSED } from "../support/cases.ts";
import { expectPicture } from "../support/pictures.ts";
import { buildBanner, buildHeader, buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { expectFailure, expectSuccess, run } from "../support/run.ts";
import { raw, scratch, tree } from "../support/scratch.ts";

const thumb = (folder, ...args) => run(folder, [...inject("program"), ...args]);

describe("by content", () => {
  it.each(READABLE)("draws $name", async ({ bytes, picture }) => {
    const folder = scratch({ in: bytes });
    const { stdout, stderr } = expectSuccess(thumb(folder, "in", "out"));
    expectPicture(`${folder}/out`, picture);
    const warnings = (await readRom(bytes)).warnings.map(({ message }) => `in: warning: ${message}\n`);
    expect(stdout).toBe("");
    expect(stderr.replace(/^[\w-]+: /gm, "")).toEqual(warnings.join(""));
  });

  it.each(REFUSED)("refuses $name, and writes nothing", async ({ bytes }) => {
    const folder = scratch({ "in.nds": bytes });
    const { message } = await readRom(bytes).catch((error) => error);
    expectFailure(thumb(folder, "in.nds", "out.png"), "in.nds", message);
    expect(tree(folder)).toEqual(["in.nds"]);
  });

  it("finds a banner at the end of a 4 GiB ROM", () => {
    const folder = scratch();
    const fd = openSync(`${folder}/huge.nds`, "w");
    writeSync(fd, buildHeader({ bannerOffset: 0xffff0000 }));
    writeSync(fd, buildBanner(), 0, 0x840, 0xffff0000);
    ftruncateSync(fd, 2 ** 32);
    closeSync(fd);
    expectSuccess(thumb(folder, "huge.nds", "out.png"));
    expectPicture(`${folder}/out.png`);
  });
});

describe("arguments", () => {
  it.each([1, 31, 48, 256, 259, 1024, 4096])("scales to %i px", (size) => {
    const folder = scratch({ "in.nds": buildRom() });
    expectSuccess(thumb(folder, "-s", String(size), "in.nds", "out.png"));
    expectPicture(`${folder}/out.png`, pattern(), size);
  });

  it.each([
    ["--background white", "ffffff"],
    ["--background black", "000000"],
    ["--background=#12aB9f", "12ab9f"],
    ["--background none", undefined],
  ])("takes %s", (option, background) => {
    const folder = scratch({ "in.nds": buildRom() });
    expectSuccess(thumb(folder, ...option.split(" "), "-s", "50", "in.nds", "out.png"));
    expectPicture(`${folder}/out.png`, { ...pattern(), background }, 50);
  });

  it("lists the good backgrounds for a bad one", () => {
    const { status, stderr } = thumb(scratch(), "--background", "red", "in.nds", "out.png");
    expect(status).toBe(2);
    expect(stderr).toContain("white, black, #RRGGBB or none");
  });

  it("prints the version", () => {
    expect(expectSuccess(thumb(scratch(), "--version")).stdout).toBe(`${manifest.version}\n`);
  });

  it.each([
    ...["0", "4097", "-1", "1.5", "0x10", "1e2", "", "big"].map((size) => [["-s", size, "in.nds", "out.png"]]),
    [["in.nds"]],
    [["in.nds", "out.png", "surplus"]],
    [["--what", "in.nds", "out.png"]],
    [["in.nds", "out.png", "-s"]],
  ])("exits 2 with one line for %j", (args) => {
    const folder = scratch({ "in.nds": buildRom() });
    expect(thumb(folder, ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/^nds-thumb.*\n$/) });
    expect(tree(folder)).toEqual(["in.nds"]);
  });

  it.each(["a b [c] 'd' $(e) %41 #?.nds", "ポケット é.nds", "caf\udce9 \udcff.nds", "-s", "line\nfeed.nds"])(
    "takes %j as a path, and as a URI",
    (name) => {
      const folder = scratch({ [name]: buildRom() });
      expectSuccess(thumb(folder, "--", name, `${name}.png`));
      expectPicture(`${folder}/${name}.png`);
      const uri = `file://${folder}/${raw(name).toString("hex").replace(/../g, "%$&")}`;
      expectSuccess(thumb(folder, uri, "out.png"));
      expectPicture(`${folder}/out.png`);
    },
  );

  it.each(["https://example.invalid/a.nds", "smb://host.invalid/a.nds", "file://host.invalid/a.nds"])(
    "refuses %s",
    (uri) => expectFailure(thumb(scratch(), uri, "out.png"), uri, "only paths and local file:// URIs"),
  );

  it("keeps a name's control characters off the terminal", () => {
    const result = thumb(scratch(), "\x1b[2J\n\u202e\udc9b.nds", "out.png");
    expectFailure(result, "\\x1B[2J\\x0A\\xE2\\x80\\xAE\\x9B.nds", "no such file");
  });
});

describe("OUT", () => {
  it("is written in place, for a caller that holds it open", () => {
    const folder = scratch({ "in.nds": buildRom() });
    const fd = openSync(`${folder}/held`, "w+");
    expectSuccess(thumb(folder, "in.nds", "held"));
    expect(fstatSync(fd).nlink).toBe(1);
    expectPicture(readFileSync(fd));
    closeSync(fd);
  });

  it("replaces a larger picture whole", () => {
    const folder = scratch({ "in.nds": buildRom() });
    expectSuccess(thumb(folder, "-s", "512", "in.nds", "out.png"));
    expectSuccess(thumb(folder, "in.nds", "out.png"));
    expectPicture(`${folder}/out.png`);
  });

  it("is a PNG whatever its name", () => {
    const folder = scratch({ "in.nds": buildRom() });
    expectSuccess(thumb(folder, "in.nds", "out.gif"));
    expectPicture(`${folder}/out.gif`);
  });
});
