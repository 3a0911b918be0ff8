/** Archives that real tools make, read by the command and the native program through each tool alone. */
import { randomBytes } from "node:crypto";
import { readFileSync, symlinkSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { expectPicture } from "../support/pictures.ts";
import { buildRar } from "../support/rar-builder.ts";
import { buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { CLI, cli, expectFailure, expectSuccess, NATIVE, run } from "../support/run.ts";
import { filesIn, scratch } from "../support/scratch.ts";
import { root } from "./machine.ts";

const rom = buildRom();
const NAME = "roms/-é  [*] @a.nds";
const TOOLS = { "7zz": ["7zz"], "7z": ["7z"], bsdtar: ["bsdtar", "bsdcat"], "bsdtar-alone": ["bsdtar"], none: [] };

/** A folder in which `line` has made the archive `in`. */
function packed(line) {
  const files = { "readme.txt": "Read me.\n".repeat(500), [NAME]: rom, "roms2/two.nds": buildRom(pattern(3)) };
  const folder = scratch({ ...files, noise: randomBytes(2 ** 20), "made.rar": buildRar(files) });
  expectSuccess(run(folder, ["bash", "-ec", `${line}; mv in.* in`], { env: { LANG: "C.UTF-8" } }));
  return folder;
}

function only(tool) {
  const PATH = scratch();
  for (const name of TOOLS[tool]) symlinkSync(`/usr/bin/${name}`, `${PATH}/${name}`);
  return { env: { PATH } };
}

const ALL = "7zz 7z bsdtar";
const READABLE = [
  ["zip -r in.zip readme.txt roms", "none"],
  ["zip -r0 -fz in.zip roms", "none"],
  ["zip -r - roms | cat > in.zip", "none"],
  ["bsdtar -a -cf in.zip noise roms", "none"],
  ["7z a in.zip noise roms", "none"],
  ["zip -r a.zip roms; cat /usr/bin/true a.zip > in.zip; zip -A in.zip", "none"],
  ...["zip -r", "zip -r0 -fz", "zip -r -fd", "bsdtar -a -cf", "7z a"].flatMap((pack) => {
    const cut = `cat noise >> roms/*; ${pack} in.zip readme.txt roms; truncate -s 100K in.zip`;
    return [cut, `${cut}; truncate -s 2M in.zip`].map((line) => [line, "none"]);
  }),
  ["cat noise >> roms/*; 7z a -v64k a.zip roms; mv a.zip.001 in.001", "none"],
  ["gzip -c roms/* > in.gz", "none"],
  ["tar -czf in.tgz roms/*", "none"],
  ["zip -rZ bzip2 in.zip readme.txt roms", ALL],
  ["cp roms/* $'\\x83\\x51.nds'; zip -Z bzip2 in.zip readme.txt *.nds", ALL],
  ["7z a -mm=Deflate64 in.zip roms", "7zz 7z"],
  ["7z a in.7z readme.txt noise roms", ALL],
  ["7z a -ms=off -m0=PPMd in.7z readme.txt noise roms", ALL],
  ["ln -s noise link; 7z a -snl in.7z link roms", "7zz 7z"],
  ["cp roms/* game; 7z a in.7z readme.txt noise game", ALL],
  ["cp made.rar in.rar", "7z bsdtar"],
  ["ln noise hard; ln -s noise soft; tar -cf in.tar noise hard soft ./roms", ALL],
  ["cp roms2/* roms/; mkdir a; mv roms2 a; tar --format=pax -czf in.tgz a noise roms/-*", ALL],
  ["tar -cJf in.txz noise roms", ALL],
  ["tar -cjf in.tbz2 noise roms", ALL],
  ["tar --zstd -cf in.tzst noise roms", "bsdtar"],
  ...["Nintendo DS (Encrypted)", "Wrong password? : unsupported: CRC"].flatMap((name) =>
    ["tar -czf in.tgz", "7z a in.7z"].map((pack) => [`cat noise >> roms/*; mv roms '${name}'; ${pack} '${name}'`, ALL]),
  ),
  ["xz < roms/* > in.xz", ALL],
  ["bzip2 < roms/* > in.bz2", ALL],
  ["zstd < roms/* > in.zst", "bsdtar"],
];

const REFUSED = [
  ["zip -rP secret in.zip roms", "is encrypted", "none"],
  ["7z a -psecret -mem=AES256 in.zip roms", "is encrypted", "none"],
  ["zip -0 -s 64k a.zip noise roms/*; mv a.zip in.zip", "split archive", "none"],
  ["zip -0 -s 64k a.zip noise roms/*; mv a.z01 in.z01", "split archive", "none"],
  ["cat noise >> roms/*; 7z a -v600k a.zip roms; mv a.zip.002 in.002", "split archive", "none"],
  ["zip -rZ bzip2 in.zip roms", "no tool for this zip's compression method", "none"],
  ["7z a -mm=Deflate64 in.zip roms", "bsdtar cannot unpack this zip's compression method: install", "bsdtar"],
  ["tar -czf in.tgz readme.txt roms", "no tool for tar.gz is installed: install the package 7zip", "none"],
  ["ln -s noise link; 7z a -snl in.7z link roms", "bsdtar cannot unpack 7z: install the package 7zip", "bsdtar"],
  ["cp made.rar in.rar", "7-Zip cannot unpack rar: install bsdtar (on Debian, the package libarchive-tools)", "7zz"],
  ["xz < roms/* > in.xz", "or bsdtar with bsdcat (on Debian", "bsdtar-alone"],
  ["tar -czf in.tgz readme.txt roms", "or bsdtar with bsdcat (on Debian", "bsdtar-alone"],
  ["7z a -psecret in.7z roms", "is encrypted", ALL],
  ["7z a -psecret -mhe in.7z roms", "is encrypted", ALL],
  ["7z a in.7z roms; truncate -s -20 in.7z", "cut short", `${ALL} none`],
  ["7z a -v64k a.7z noise roms; mv a.7z.001 in.001", "split archive", ALL],
  ["7z a in.7z roms; dd if=/dev/zero of=in.7z bs=1 seek=100 count=50 conv=notrunc", "is damaged", ALL],
  [
    "mv roms encrypted; 7z a in.7z encrypted; dd if=/dev/zero of=in.7z bs=1 seek=100 count=50 conv=notrunc",
    "is damaged",
    ALL,
  ],
  ["xz < roms/* | head -c 200 > in.xz", "is damaged", ALL],
  ["tar -cJ noise roms | head -c 500k > in.txz", "is damaged", ALL],
  ...["zip -r in.zip", "zip -rZ bzip2 in.zip", "7z a in.7z", "tar -cf in.tar", "tar -cJf in.txz"].map((pack) => [
    `head -c 16K roms/* > game.nds; ${pack} roms2 game.nds`,
    "its main ROM seems to be damaged",
    ALL,
  ]),
  ["7z a in.7z readme.txt noise", /holds no Nintendo DS ROM\n/, ALL],
  ["tar -czf in.tgz readme.txt noise", /holds no Nintendo DS ROM\n/, ALL],
  ["xz < noise > in.xz", /holds no Nintendo DS ROM\n/, ALL],
  ["zip -r a.zip roms; 7z a in.7z a.zip", "another archive", ALL],
];

describe.each([
  ["nds-thumb", CLI],
  ["nds-thumbnailer", [NATIVE]],
])("%s", (_, program) => {
  const thumb = (folder, options?) => run(folder, [...program, "in", "out.png"], options);

  it.each(READABLE)("reads what `%s` makes, with %s", (line, tools) => {
    const folder = packed(line);
    for (const tool of tools.split(" ")) {
      expectSuccess(thumb(folder, only(tool)));
      expectPicture(`${folder}/out.png`);
    }
  });

  it.each(REFUSED)("says of `%s`: %s", (line, cause, tools) => {
    const folder = packed(line);
    for (const tool of tools.split(" ")) expectFailure(thumb(folder, only(tool)), "in", cause);
  });

  it.each(["7zz", "bsdtar"])("takes the first of several through %s, and names it", (tool) => {
    expect(thumb(packed("7z a in.7z roms roms2"), only(tool)).stderr).toContain(`this is the first, ${NAME}\n`);
  });

  it.each(["zip -Z bzip2 in.zip", "7z a in.7z", "tar -cf in.tar"])(
    "shows a name that is not UTF-8 from `%s` as from a plain zip",
    (pack) => {
      const folder = packed(`cp roms/* $'Gr\\x81\\xe1e.nds'; cp roms/* z.nds; ${pack} *.nds`);
      for (const tool of ALL.split(" "))
        expect(thumb(folder, only(tool)).stderr, tool).toContain("the first, Grüße.nds\n");
    },
  );

  it.each(["zip -r", "7z a", "bsdtar -acf"])(
    "takes the game, and not a zip beside it, from a cut zip of `%s`",
    (pack) => {
      const bonus = "head -c 40K noise > filler; zip -j bonus.zip roms2/two.nds filler";
      const folder = packed(`${bonus}; mv noise z; ${pack} in.zip bonus.zip roms z; truncate -s -500K in.zip`);
      expect(expectSuccess(thumb(folder, only("none"))).stderr).toMatch(/^.*the archive is unfinished.*\n$/);
      expectPicture(`${folder}/out.png`);
    },
  );

  it("tries the next 7-Zip where the first lacks a codec", () => {
    const folder = packed("cp made.rar in.rar");
    const { env } = only("7zz");
    expectSuccess(thumb(folder, { env: { PATH: `${env.PATH}:${only("7z").env.PATH}` } }));
  });

  it.each([
    [{ solid: true }, "bsdtar cannot unpack a solid rar: install 7-Zip with"],
    [{ volume: true }, "part of a split archive"],
  ])("says of a rar that is %j: %s", (flags, cause) => {
    const folder = scratch({ in: buildRar({ "a.txt": "text", "b.txt": rom.subarray(0x200) }, flags) });
    expectFailure(thumb(folder, only("bsdtar")), "in", cause);
  });

  it.each([
    ["0100 00000000 0401050000 00000000 0b0203030000000000020100", "is encrypted"],
    ["0100 00000000 0401050001", "part of a split archive"],
  ])("says of the rar 5 headers %s: %s", (headers, cause) => {
    const bytes = Buffer.from(`526172211a07${headers.replaceAll(" ", "")}`, "hex");
    expectFailure(thumb(scratch({ in: bytes }), only("bsdtar")), "in", cause);
  });

  it.each(["7zz", "bsdtar"])("stops %s at the banner, writes only the picture, and leaves no process", (tool) => {
    const folder = packed(
      "head -c 64M /dev/zero | xz -0 > z; (xz < roms/*; for _ in {1..1000}; do cat z; done) > in.xz",
    );
    const [before, options] = [filesIn(folder), only(tool)];
    expectSuccess(thumb(folder, { shell: 'ulimit -t 120; exec "$@"', env: { ...options.env, TMPDIR: folder } }));
    expect(filesIn(folder)).toEqual([...before, "out.png"].sort());
    expect(root("ps -e -o comm=")).not.toMatch(/^(7z|bsdcat|tail)/m);
  });

  it.each(["7z a in.7z roms", "zip -rZ bzip2 in.zip roms", "tar -czf in.tgz readme.txt roms"])(
    "starts no program under --no-tools for `%s`",
    (line) => {
      const folder = packed(line);
      const trace = ["strace", "-f", "-o", "trace", "-e", "trace=execve"];
      expectFailure(run(folder, [...trace, ...program, "--no-tools", "in", "out.png"]), "in", "another program");
      expect(readFileSync(`${folder}/trace`, "utf8").match(/execve\(/g)).toHaveLength(1);
    },
  );
});

it.each(READABLE)("nds-thumb reads what `%s` makes on a pipe", (line) => {
  expectPicture(expectSuccess(cli(packed(line), ["-", "-"], { shell: 'cat in | "$@"' })).bytes);
});

it.each(["7zz", "bsdtar"])("%s unpacks no more than 8 GiB of a packed tar, even to list it", (tool) => {
  const folder = packed(`truncate -s 1T zeros; head -c 64M /dev/zero | gzip -1 > z
    (tar -c zeros | head -c 1M | gzip; for _ in {1..200}; do cat z; done) > in.tgz || :; rm zeros`);
  expectFailure(run(folder, [NATIVE, "in", "out.png"], only(tool)), "in", "8 GiB unpacked");
});
