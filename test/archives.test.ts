import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readRom } from "../src/index.ts";
import { expectPicture } from "./support/pictures.ts";
import { buildBanner, buildHeader, buildRom, pattern } from "./support/rom-builder.ts";
import { cli, expectFailure, expectSuccess } from "./support/run.ts";
import { scratch, tree } from "./support/scratch.ts";
import { buildZip, indexOfZip } from "./support/zip-builder.ts";

const rom = buildRom();
const other = buildRom(pattern(5));
const readme = "Read me.\n".repeat(500);

function edited(bytes: Buffer, edit: (bytes: Buffer) => unknown): Buffer {
  const copy = Buffer.from(bytes);
  edit(copy);
  return copy;
}

const zip = await buildZip({ "game.nds": rom });
const stored = await buildZip({ "game.nds": rom }, { compress: false });

describe.each([
  ["a deflated zip", zip],
  ["a stored zip", stored],
  ["a zip64", await buildZip({ "game.nds": rom }, { zip64: true })],
  [
    "a zip with clutter",
    await buildZip({ "readme.txt": readme, "__MACOSX/roms/._game.nds": other, "ca.srl": readme, "roms/gäme.nds": rom }),
  ],
  ["a zip whose ROM has another name", await buildZip({ "readme.txt": readme, "game.rom": rom })],
  ["a gzip file", gzipSync(rom)],
])("%s", (_, bytes) => {
  it.each([
    ["by path", "in", undefined],
    ["on a pipe", "-", 'cat in | "$@"'],
  ])("is read %s, and leaves nothing on the disk", (_, input, shell) => {
    const folder = scratch({ in: bytes });
    const result = expectSuccess(cli(folder, [input, "-"], { shell, env: { TMPDIR: folder } }));
    expectPicture(result.bytes);
    expect([result.stderr, tree(folder)]).toEqual(["", ["in"]]);
  });
});

it.each(["nds", "rom"])("takes the first of several .%s files, and says so", async (extension) => {
  const folder = scratch({ "two.zip": await buildZip({ [`z.${extension}`]: rom, [`a.${extension}`]: other }) });
  const { bytes, stderr } = expectSuccess(cli(folder, ["two.zip", "-"]));
  expectPicture(bytes);
  expect(stderr).toContain(`two.zip: warning: the archive holds several ROMs; this is the first, z.${extension}`);
});

it("unpacks only as far as the banner", async () => {
  const packed = gzipSync(Buffer.concat([rom, Buffer.alloc(2 ** 24)]), { level: 0 });
  expect((await readRom(packed.subarray(0, 2 ** 20))).warnings).toEqual([]);
});

it.each([
  ["encrypted-archive", "is encrypted", edited(zip, (bytes) => (bytes[indexOfZip(bytes) + 8] |= 1))],
  ["damaged-archive", "its end is missing", zip.subarray(0, -30)],
  ["damaged-archive", "is damaged", edited(zip, (bytes) => bytes.fill(0xff, 60, 90))],
  ["damaged-archive", "fails its CRC", edited(stored, (bytes) => (bytes[0x8100] ^= 1))],
  ["damaged-archive", "is damaged", gzipSync(rom).subarray(0, 200)],
  ["no-rom-in-archive", "holds no Nintendo DS ROM", await buildZip({ "readme.txt": readme, "fake.nds": readme })],
  ["no-rom-in-archive", "holds no Nintendo DS ROM", await buildZip({})],
  ["no-rom-in-archive", "holds no Nintendo DS ROM", gzipSync(readme)],
  ["no-banner", "no banner", await buildZip({ "a.nds": Buffer.concat([buildHeader({ bannerOffset: 0 })], 0x1000) })],
])("gives %s: %s (%#)", async (code, cause, bytes) => {
  expectFailure(cli(scratch({ "in.nds.gz": bytes }), ["in.nds.gz", "out.png"]), "in.nds.gz", cause);
  await expect(readRom(bytes)).rejects.toMatchObject({ code });
});

it("names the package where there is no 7-Zip", () => {
  const folder = scratch({ "a.7z": Buffer.from("377abcaf271c0004", "hex") });
  expectFailure(cli(folder, ["a.7z", "out.png"], { env: { PATH: folder } }), "a.7z", "7zip or p7zip-full");
});

describe("limits", () => {
  const zip64 = () => buildZip({ "game.nds": rom }, { zip64: true });

  it("refuses an entry of more than 8 GiB", async () => {
    const bytes = await zip64();
    const size = Buffer.alloc(8);
    size.writeBigUInt64LE(BigInt(rom.length));
    bytes.writeBigUInt64LE(2n ** 33n + 1n, bytes.indexOf(size, indexOfZip(bytes)));
    await expect(readRom(bytes)).rejects.toMatchObject({ code: "too-large", message: expect.stringMatching("8 GiB") });
  });

  it("refuses more than 100,000 entries", async () => {
    const bytes = await zip64();
    const end = bytes.indexOf("PK\x06\x06", 0, "latin1");
    for (const field of [24, 32]) bytes.writeBigUInt64LE(100_001n, end + field);
    await expect(readRom(bytes)).rejects.toMatchObject({
      code: "too-large",
      message: expect.stringMatching("100,000"),
    });
  });

  it("refuses an index that lies beyond any file's end", async () => {
    const bytes = await zip64();
    bytes.writeBigUInt64LE(2n ** 60n, bytes.indexOf("PK\x06\x07", 0, "latin1") + 8);
    await expect(readRom(bytes)).rejects.toMatchObject({ code: "damaged-archive" });
  });

  it("refuses an entry that is larger than it claims", async () => {
    const bytes = edited(zip, (copy) => copy.writeUInt32LE(0x1000, indexOfZip(copy) + 24));
    await expect(readRom(bytes)).rejects.toMatchObject({ code: "damaged-archive" });
  });

  describe("a bomb of 64 GiB, under caps on memory and processor time", () => {
    const shell = 'ulimit -d 300000; ulimit -t 30; exec "$@"';
    const zeros = gzipSync(Buffer.alloc(2 ** 26));
    const rest = Array(1024).fill(zeros);

    it("is refused if it holds no ROM", () => {
      const folder = scratch({ "bomb.nds.gz": Buffer.concat(rest) });
      expectFailure(cli(folder, ["bomb.nds.gz", "out.png"], { shell }), "bomb.nds.gz", "holds no Nintendo DS ROM");
    });

    it("gives up its banner from 1 GiB in", () => {
      const [header, banner] = [buildHeader({ bannerOffset: 2 ** 30 + 0x200 }), buildBanner()].map((part) =>
        gzipSync(part),
      );
      const folder = scratch({ "bomb.nds.gz": Buffer.concat([header, ...rest.toSpliced(16, 0, banner)]) });
      expectPicture(expectSuccess(cli(folder, ["bomb.nds.gz", "-"], { shell })).bytes);
    });
  });
});
