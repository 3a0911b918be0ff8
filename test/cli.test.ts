import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { createProgram } from "../src/cli/program.ts";
import { READABLE_ARCHIVES } from "./support/archive-cases.ts";
import { decodeApng, decodeGif, expectPicture } from "./support/pictures.ts";
import { animated, buildRom, expectedRgba, pattern, token } from "./support/rom-builder.ts";
import { cli, cliWith, expectFailure, expectSuccess, run } from "./support/run.ts";
import { scratch, tree } from "./support/scratch.ts";

const rom = buildRom();

it("shows its version, and help with examples", () => {
  expect(expectSuccess(cli(scratch(), ["--version"])).stdout).toBe(`${manifest.version}\n`);
  expect(expectSuccess(cli(scratch(), ["--help"])).stdout).toMatch(/Examples:\n +nds-thumb game.nds icon.png/);
  expect(cli(scratch(), [])).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("Usage:") });
});

it.each([
  [["exprot", "roms", "-o", "icons"], "export"],
  [["inof", "in.nds"], "info"],
  [["docter"], "doctor"],
  [["info", "--jsno", "in.nds"], "--json"],
])("suggests a fix for %j", (args, meant) => {
  const { status, stderr } = cli(scratch({ "in.nds": rom }), args);
  expect([status, stderr]).toEqual([2, expect.stringMatching(`^nds-thumb: unknown .*Did you mean ${meant}\\?\\)\n$`)]);
});

it.each([
  ["in.nds", "in.nds in.png"],
  ["art.nds -s 64 --animate", "-s 64 --animate art.nds art-2.png"],
  ["in.nds -o out.png", "in.nds out.png"],
  ["-o it's.png in.nds", `in.nds 'it'\\''s.png'`],
  ["roms", "export roms -o icons"],
  ["in.nds art.nds -o out", "export in.nds art.nds -o out"],
])("for `%s` prints the command that was meant, and that works", (line, meant) => {
  const folder = scratch({ "in.nds": rom, "art.nds": rom, "art.png": "box art", "roms/a.nds": rom });
  const before = tree(folder);
  const { status, stderr } = cli(folder, line.split(" "));
  expect([status, stderr.split("did you mean: nds-thumb ")[1], tree(folder)]).toEqual([2, `${meant}\n`, before]);
  expectSuccess(cli(folder, [], { shell: `exec "$@" ${meant}` }));
});

describe("an option before the command", () => {
  it("applies", () => {
    const folder = scratch({ "in.nds": rom, "a.xz": Buffer.from("fd377a585a00", "hex") });
    expectSuccess(cli(folder, ["-s", "64", "-o", "info", "export", "in.nds"]));
    expectPicture(`${folder}/info/in.png`, pattern(), 64);
    for (const command of ["info", "cache", "export -o out"]) {
      expectFailure(cli(folder, ["--no-tools", ...command.split(" "), "a.xz"]), "a.xz", "takes another program");
    }
  });

  it.each(["-s 64 info in.nds", "--animate cache in.nds", "--no-tools doctor"])("is refused in `%s`", (line) => {
    const { status, stderr } = cli(scratch({ "in.nds": rom }), line.split(" "));
    expect([status, stderr]).toEqual([2, expect.stringContaining(`unknown option '${line.split(" ")[0]}'`)]);
  });
});

it.each(["jpg", "JPEG", "ico", "webp", "svg", "bmp", "gif"])("warns that out.%s is a PNG", (extension) => {
  const folder = scratch({ "in.nds": rom });
  const { stderr } = expectSuccess(cli(folder, ["in.nds", `out.${extension}`]));
  expect(stderr).toContain(`out.${extension}: warning: written as a PNG`);
  expectPicture(`${folder}/out.${extension}`);
});

it("has every command and option in the man page, the completions and the docs", () => {
  const program = createProgram({}, () => undefined);
  const options = [program, ...program.commands].flatMap((command) => command.options.filter(({ hidden }) => !hidden));
  const words = [...program.commands.map((command) => command.name()), ...options.map((option) => option.name())];
  const completions = ["nds-thumb.bash", "_nds-thumb", "nds-thumb.fish"].map((name) => `dist/completions/${name}`);
  for (const paths of ["dist/nds-thumb.1", ...completions, "docs/usage.md docs/installing.md"]) {
    const text = paths
      .split(" ")
      .map((path) => readFileSync(path, "utf8").replaceAll("\\-", "-"))
      .join("");
    expect(
      words.filter((word) => !text.includes(word)),
      paths,
    ).toEqual([]);
  }
});

describe("standard streams", () => {
  it.each(['cat in.nds | "$@"', 'exec "$@" < in.nds'])("%s", (shell) => {
    expectPicture(expectSuccess(cli(scratch({ "in.nds": rom }), ["-", "-"], { shell })).bytes);
  });

  it.each(READABLE_ARCHIVES.filter(({ name }) => /stub|deflated|members/.test(name)))(
    "reads $name on a pipe, and leaves nothing on the disk",
    ({ bytes }) => {
      const folder = scratch({ in: bytes });
      expectPicture(expectSuccess(cli(folder, ["-", "-"], { shell: 'cat in | "$@"', env: { TMPDIR: folder } })).bytes);
      expect(tree(folder)).toEqual(["in"]);
    },
  );

  it.each([
    ["a ROM", rom],
    ["a gzip file", gzipSync(rom)],
  ])("stops reading an endless pipe at the banner of %s", (_, bytes) => {
    expectPicture(cli(scratch({ in: bytes }), ["-", "-"], { shell: 'cat in /dev/zero | "$@"' }).bytes);
  });

  it("refuses a device", () => {
    const result = cli(scratch(), ["-", "out.png"], { shell: 'exec "$@" < /dev/zero' });
    expectFailure(result, "standard input", "neither a file nor a pipe");
  });

  it.each([[["in.nds", "-"]], [["info", "in.nds"]], [["export", "in.nds", "-o", "."]], [["--help"]]])(
    "%j says that its pipe was closed",
    (args) => {
      const shell = 'mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; exec "$@" >&4';
      expectFailure(cli(scratch({ "in.nds": rom }), args, { shell }), "standard output", "the pipe was closed");
    },
  );
});

it("calls a ROM that shrinks while it is read truncated", () => {
  const folder = scratch({ "in.nds": rom });
  expectFailure(run(folder, [...cliWith("shrink.cjs"), "in.nds", "out.png"]), "in.nds", "truncated");
  expect(tree(folder)).toEqual(["in.nds"]);
});

describe("--animate", () => {
  const expectFrames = (frames, size) =>
    expect(frames.map(({ rgba }, index) => rgba.equals(expectedRgba(pattern(index + 1), size)))).toEqual([true, true]);

  it("writes an APNG", () => {
    const { bytes } = expectSuccess(cli(scratch({ in: buildRom(animated()) }), ["--animate", "-s", "50", "in", "-"]));
    expectFrames(decodeApng(bytes).frames, 50);
  });

  it("writes a GIF whose frames replace one another", () => {
    const folder = scratch({ in: buildRom(animated()) });
    expect(expectSuccess(cli(folder, ["--animate", "-s", "50", "in", "out.GIF"])).stderr).toBe("");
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
  ])("gives every frame of %s the background", (output, decode) => {
    const folder = scratch({ in: buildRom(animated()) });
    expectSuccess(cli(folder, ["--animate", "--background", "#123456", "in", output]));
    const expected = [1, 2].map((seed) => ({ rgba: expectedRgba({ ...pattern(seed), background: "123456" }) }));
    expect(decode(readFileSync(`${folder}/${output}`)).frames).toMatchObject(expected);
  });

  it("writes the still where there is no animation, and says so", () => {
    const folder = scratch({ in: rom });
    expect(expectSuccess(cli(folder, ["--animate", "in", "out.png"])).stderr).toContain("in: warning: no animation");
    expectPicture(`${folder}/out.png`);
    expectSuccess(cli(folder, ["--animate", "in", "out.gif"]));
    expect(decodeGif(readFileSync(`${folder}/out.gif`)).frames).toMatchObject([{ rgba: expectedRgba() }]);
  });

  it.each(["out.png", "out.gif"])("refuses %s past the limit, and names the largest size", (output) => {
    const folder = scratch({
      in: buildRom(animated(Array.from({ length: 64 }, (_, at) => token(2, { bitmap: at % 8 })))),
    });
    expectFailure(cli(folder, ["--animate", "-s", "2049", "in", output]), "in", "64 frames can be 2048 px at most");
    expect(tree(folder)).toEqual(["in"]);
  });
});
