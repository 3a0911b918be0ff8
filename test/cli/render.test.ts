import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { READABLE_ARCHIVES } from "../support/archive-cases.ts";
import { decodeApng, decodeGif, expectPicture } from "../support/pictures.ts";
import {
  animated,
  buildBanner,
  buildBareRom,
  buildRom,
  expectedRgba,
  pattern,
  token,
} from "../../fixtures/rom-builder.ts";
import { call } from "../support/call.ts";
import { CLI, cli, cliWith, expectFailure, expectSuccess, run } from "../support/run.ts";
import { scratch, tree } from "../support/scratch.ts";
import { buildZip } from "../support/zip-builder.ts";

const rom = buildRom();

it.each(["jpg", "JPEG", "ico", "webp", "svg", "bmp", "gif"])("warns that out.%s is a PNG", async (extension) => {
  const folder = scratch({ "in.nds": rom });
  const { stderr } = expectSuccess(await call(folder, ["in.nds", `out.${extension}`]));
  expect(stderr).toContain(`out.${extension}: warning: written as a PNG`);
  expectPicture(`${folder}/out.${extension}`);
});

describe("standard streams", () => {
  it.each(['cat in.nds | "$@"', 'exec "$@" < in.nds'])("%s", (shell) => {
    expectPicture(expectSuccess(cli(scratch({ "in.nds": rom }), ["-", "-"], { shell })).bytes);
  });

  it.each(READABLE_ARCHIVES.filter(({ name }) => /stub|deflated|members|streamed/.test(name)))(
    "reads $name on a pipe, and leaves nothing on the disk",
    ({ bytes }) => {
      const folder = scratch({ in: bytes });
      expectPicture(expectSuccess(cli(folder, ["-", "-"], { shell: 'cat in | "$@"', env: { TMPDIR: folder } })).bytes);
      expect(tree(folder)).toEqual(["in"]);
    },
  );

  it.each(["MZ", "\x7fELF"])("reads a zip on a pipe behind a program that starts with %j", async (start) => {
    const folder = scratch({
      in: Buffer.concat([Buffer.from(start.padEnd(0x1000)), await buildZip({ "a.nds": rom })]),
    });
    expectPicture(expectSuccess(cli(folder, ["-", "-"], { shell: 'cat in | "$@"' })).bytes);
  });

  it.each([
    ["a ROM", rom],
    ["a bare ROM", buildBareRom()],
    ["a gzip file", gzipSync(rom)],
  ])("stops reading an endless pipe at the banner of %s", (_, bytes) => {
    expectPicture(cli(scratch({ in: bytes }), ["-", "-"], { shell: 'cat in /dev/zero | "$@"' }).bytes);
  });

  it("takes the size of a banner with a stale CRC from where the pipe ends", () => {
    expectPicture(cli(scratch({ in: buildBanner().fill(0, 2, 4) }), ["-", "-"], { shell: 'cat in | "$@"' }).bytes);
  });

  it("refuses a device", () => {
    const result = cli(scratch(), ["-", "out.png"], { shell: 'exec "$@" < /dev/zero' });
    expectFailure(result, "standard input", "neither a file nor a pipe");
  });

  it.each([[["in.nds", "-"]], [["info", "in.nds"]], [["export", "in.nds", "-o", "."]], [["--help"]]])(
    "%j ends without a word when its pipe is closed",
    (args) => {
      const shell = 'mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; exec "$@" >&4';
      expect(cli(scratch({ "in.nds": rom }), args, { shell })).toMatchObject({ status: 1, stderr: "" });
    },
  );
});

it("calls a ROM that shrinks while it is read truncated", () => {
  const folder = scratch({ "in.nds": rom });
  expectFailure(run(folder, [...cliWith("shrink.cjs"), "in.nds", "out.png"]), "in.nds", "truncated");
  expect(tree(folder)).toEqual(["in.nds"]);
});

it("saves one icon without the larger commands, or the Node modules that only they need", () => {
  const folder = scratch({
    "in.nds": buildRom(),
    "loaded.cjs":
      'process.on("exit", () => console.log([...process.moduleLoadList, ...Object.keys(require.cache)]+""));',
  });
  const loadedBy = (...args) => expectSuccess(run(folder, [CLI[0], "-r", "./loaded.cjs", CLI[1], ...args])).stdout;
  for (const part of ["larger-commands.cjs", "NativeModule crypto"]) {
    expect(loadedBy("in.nds", "out.png")).not.toContain(part);
    expect(loadedBy("cache", "in.nds")).toContain(part);
  }
});

describe("--animate", () => {
  function expectFrames(frames, size) {
    expect(frames).toHaveLength(2);
    for (const [index, { rgba }] of frames.entries()) {
      expect(rgba.equals(expectedRgba(pattern(index + 1), size)), `frame ${index} is the ROM's`).toBe(true);
    }
  }

  it("writes an APNG", async () => {
    const { bytes } = expectSuccess(
      await call(scratch({ in: buildRom(animated()) }), ["--animate", "-s", "50", "in", "-"]),
    );
    expectFrames(decodeApng(bytes).frames, 50);
  });

  it("writes a GIF whose frames replace one another", async () => {
    const folder = scratch({ in: buildRom(animated()) });
    expect(expectSuccess(await call(folder, ["--animate", "-s", "50", "in", "out.GIF"])).stderr).toBe("");
    const { frames } = decodeGif(readFileSync(`${folder}/out.GIF`));
    expectFrames(frames, 50);
    expect(frames).toMatchObject([
      { centiseconds: 17, disposal: 2 },
      { centiseconds: 33, disposal: 2 },
    ]);
  });

  it.each([
    ["out.png", decodeApng],
    ["out.gif", decodeGif],
  ])("gives every frame of %s the background", async (output, decode) => {
    const folder = scratch({ in: buildRom(animated()) });
    expectSuccess(await call(folder, ["--animate", "--background", "#123456", "in", output]));
    const expected = [1, 2].map((seed) => ({ rgba: expectedRgba({ ...pattern(seed), background: "123456" }) }));
    expect(decode(readFileSync(`${folder}/${output}`)).frames).toMatchObject(expected);
  });

  it("writes the still where there is no animation, and says so", async () => {
    const folder = scratch({ in: rom });
    expect(expectSuccess(await call(folder, ["--animate", "in", "out.png"])).stderr).toContain(
      "in: warning: no animation",
    );
    expectPicture(`${folder}/out.png`);
    expectSuccess(await call(folder, ["--animate", "in", "out.gif"]));
    expect(decodeGif(readFileSync(`${folder}/out.gif`)).frames).toMatchObject([{ rgba: expectedRgba() }]);
  });

  it.each(["out.png", "out.gif"])("refuses %s past the limit, and names the largest size", async (output) => {
    const folder = scratch({
      in: buildRom(animated(Array.from({ length: 64 }, (_, at) => token(2, { bitmap: at % 8 })))),
    });
    expectFailure(
      await call(folder, ["--animate", "-s", "2049", "in", output]),
      "in",
      "64 frames can be 2048 px at most",
    );
    expect(tree(folder)).toEqual(["in"]);
  });
});
