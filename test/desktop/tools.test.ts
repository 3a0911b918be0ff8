/** What takes a real tool to test: ImageMagick, shells, man, a terminal, strace and a small disk. */
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { animated, buildRom } from "../../fixtures/rom-builder.ts";
import { CLI, cli, expectFailure, expectSuccess, NATIVE, run } from "../support/run.ts";
import { filesIn, scratch } from "../support/scratch.ts";
import { root } from "./machine.ts";

const rom = buildRom();
const sh = (folder, line, env?) => expectSuccess(run(folder, ["bash", "-ec", line], { env })).stdout;

describe.each([
  ["nds-thumb", CLI],
  ["nds-thumbnailer", [NATIVE]],
])("%s", (_, program) => {
  const strace = ["strace", "-f", "-o", "trace", "-P", "in.nds", "-e", "trace=read,pread64,mmap"];

  it("reads a big ROM twice, and 20 KiB in all", () => {
    const folder = scratch({ "in.nds": Buffer.concat([buildRom(animated())], 2 ** 24) });
    expectSuccess(run(folder, [...strace, ...program, "in.nds", "out.png"]));
    const counts = Array.from(readFileSync(`${folder}/trace`, "utf8").matchAll(/ = (\w+)$/gm), ([, count]) =>
      Number(count),
    );
    expect(counts).toHaveLength(2);
    expect(counts[0] + counts[1]).toBeLessThanOrEqual(20 * 1024);
  });

  it.each([
    ["retval=0", "truncated"],
    ["error=EIO", "input/output error"],
  ])("gives one line if the second read has %s", (fault, cause) => {
    const quiet = [...strace, "-e", "quiet=all", "-e", `inject=pread64:${fault}:when=2+`];
    expectFailure(run(scratch({ "in.nds": rom }), [...quiet, ...program, "in.nds", "out.png"]), "in.nds", cause);
  });

  it("leaves nothing on a full disk", () => {
    const folder = fullDisk();
    expectFailure(run(folder, [...program, "a.nds", "disk/out.png"]), "disk/out.png", "no space left");
    expect(filesIn(`${folder}/disk`)).toEqual(["filler"]);
  });
});

function fullDisk() {
  const folder = scratch({ "a.nds": rom, "b.nds": rom });
  root(`cd ${folder}; mkdir disk; mount -t tmpfs -o size=16k none disk; head -c 16k /dev/zero > disk/filler`);
  onTestFinished(() => void root(`umount ${folder}/disk`));
  return folder;
}

it.each([
  [["cache", "a.nds", "b.nds"]],
  [["export", "a.nds", "b.nds", "-o", "disk"]],
  [["install", "--prefix", "disk"]],
])("%j stops at a full disk, with one line and no broken file", (args) => {
  const folder = fullDisk();
  const { status, stderr } = cli(folder, args, { env: { XDG_CACHE_HOME: `${folder}/disk` } });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^nds-thumb: .*disk.*: no space left on the disk\n$/);
  expect(filesIn(`${folder}/disk`)).toEqual(["filler"]);
});

it("export names a read-only disk as the cause", () => {
  const folder = fullDisk();
  root(`mount -o remount,ro ${folder}/disk`);
  expectFailure(cli(folder, ["export", "a.nds", "-o", "disk/new/icons"]), "disk/new", "read-only");
  expectFailure(cli(folder, ["export", "a.nds", "b.nds", "-o", "disk"]), "disk/a.png", "read-only");
});

it("searches a file system that does not say which entries are folders", ({ skip }) => {
  skip(!existsSync("/dev/loop-control"), "this machine has no loop devices");
  const folder = scratch({ "roms/Pokémon/é.nds": rom });
  root(`cd ${folder}; cp roms/*/*.nds "roms/$(printf '\\351').nds"`);
  root(`cd ${folder}; mke2fs -q -O ^filetype -d roms image 1M; mkdir disk; mount -o loop image disk`);
  onTestFinished(() => void root(`umount ${folder}/disk`));
  expectSuccess(cli(folder, ["export", "disk", "-o", "icons"]));
  expect(sh(folder, "cd icons; LC_ALL=C ls -bd *.png */*")).toBe("Pok\\303\\251mon/\\303\\251.png\n\\351.png\n");
});

it.each([
  ["a.nds a.png", "a.png"],
  ["--animate a.nds a.png", "a.png"],
  ["--animate a.nds a.gif", "a.gif"],
  ["export a.nds -o .", "./a.png"],
])("ImageMagick reads what `%s` writes with no warning, and its edit is kept", (line, name) => {
  const folder = scratch({ "a.nds": buildRom(animated()) });
  expectSuccess(cli(folder, line.split(" ")));
  expect(run(folder, ["mogrify", "-regard-warnings", "-flop", name])).toMatchObject({ status: 0, stderr: "" });
  const edited = readFileSync(`${folder}/${name}`);
  expectFailure(cli(folder, line.split(" ")), name, "--force");
  expect(readFileSync(`${folder}/${name}`)).toEqual(edited);
});

describe("on a terminal", () => {
  const onTerminal = (args, env?) =>
    sh(scratch({ "a.nds": rom }), `script -qec '${CLI.join(" ")} ${args}' /dev/null`, env);

  it("info draws the icon, unless NO_COLOR is set", () => {
    expect(onTerminal("info a.nds")).toMatch(/▀.* {2}Title +Test Game/);
    expect(onTerminal("info a.nds", { NO_COLOR: "1" })).not.toContain("\x1b");
  });

  it("a batch shows a bar, and takes it away", () => {
    expect(onTerminal("cache a.nds")).toContain("-] 0/1\r\x1b[K1 cached");
  });
});

describe("completions", () => {
  const folder = resolve("dist/completions");
  const complete = {
    bash: (line) => [
      "bash",
      "-c",
      `. ${folder}/nds-thumb.bash; COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _nds_thumb; echo "\${COMPREPLY[@]}"`,
    ],
    fish: (line) => ["fish", "-c", `source ${folder}/nds-thumb.fish; complete -C '${line}'`],
    zsh: (line) => [
      "zsh",
      "-fc",
      `zmodload zsh/zpty; zpty shell zsh -fi
      zpty -w shell 'fpath+=${folder}; autoload compinit; compinit -uD; nds-thumb() { print -r -- "got $*"; exit }'
      zpty -w shell $'${line}\\t'; zpty -r shell output '*got [^$]*\n'; print -r -- "\${output##*got }"`,
    ],
  };

  it.each(Object.keys(complete))("work in %s", (shell) => {
    const offered = (line) => expectSuccess(run(scratch(), complete[shell](line))).stdout;
    expect(offered("nds-thumb expo")).toContain("export");
    expect(offered("nds-thumb info --js")).toContain("--json");
    expect(offered("nds-thumb doctor --file-manager thu")).toContain("thunar");
  });
});

it.each(["dist/nds-thumb.1", "data/nds-thumbnailer.1"])("man shows %s with no warning", (page) => {
  const { stdout, stderr } = expectSuccess(run(scratch(), ["man", "--warnings", "-l", resolve(page)]));
  expect(stdout).toContain("EXIT STATUS");
  expect(stderr).toBe("");
});
