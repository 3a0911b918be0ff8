/** What the benchmark reads, all made in its scratch folder. */
import { randomBytes } from "node:crypto";
import {
  closeSync,
  copyFileSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
  truncateSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { sizeFolder } from "../src/freedesktop/cache-sizes.ts";
import { textChunk } from "../src/freedesktop/png-text.ts";
import { identify } from "../src/freedesktop/thumbnail-cache.ts";
import { encodeIndexedPng } from "../src/image/indexed-png.ts";
import { findInBytes, toRom } from "../src/input/read.ts";
import { walk } from "../src/input/walk.ts";
import { ASSETS } from "../src/install/assets.ts";
import { buildHeader, buildRom, sealBanner } from "../fixtures/rom-builder.ts";
import { run, SCRATCH } from "./measure.ts";

export const MIB = 1024 ** 2;

/** The sample's artwork, since random pixels would double gnome-nds-thumbnailer's time, in a version that both read. */
const sample = readFileSync(ASSETS.sample);
const banner = sample.subarray(sample.readUInt32LE(0x68)).subarray(0, 0x840);
banner.fill(0, 0, 0x20).writeUInt16LE(1);
sealBanner(banner);
const tinyRom = buildRom({ banner, bannerOffset: 0x400, logo: true });

export function sparseRom(
  name: string,
  size: number,
  bannerOffset: number,
  code: Uint8Array = new Uint8Array(0),
): string {
  const fd = openSync(join(SCRATCH, name), "w");
  writeSync(fd, code);
  const header = buildHeader({ bannerOffset, logo: true });
  writeSync(fd, header, 0, header.length, 0);
  writeSync(fd, banner, 0, banner.length, bannerOffset);
  ftruncateSync(fd, size);
  closeSync(fd);
  return join(SCRATCH, name);
}

/** The machine code is this Node's own, or its library's. */
export function romBehindCode(size: number): string {
  const mapped = Array.from(readFileSync("/proc/self/maps", "utf8").matchAll(/^(\w+)-(\w+) r-xp (\w+) .* (\/.*)$/gm));
  const [, , , offset, path] = mapped.find(([, from, to]) => parseInt(to!, 16) - parseInt(from!, 16) > 2 * size)!;
  return sparseRom(
    "code.nds",
    16 * MIB,
    size,
    readFileSync(path!)
      .subarray(parseInt(offset!, 16) + size)
      .subarray(0, size),
  );
}

export function zipped(rom: string): string {
  run(["zip", "-qj", `${rom}.zip`, rom]);
  return `${rom}.zip`;
}

/** Of this project's own source and tests. */
export function ordinaryZip(count: number): string {
  const files = run(["git", "-c", "safe.directory=*", "ls-files", ":!*.nds"]).split("\n").slice(0, count);
  run(["zip", "-q", join(SCRATCH, "ordinary.zip"), ...files]);
  return join(SCRATCH, "ordinary.zip");
}

/** Files of 25 KB, whose sizes follow their data. */
export function streamedZip(count: number): string {
  const script = `mkdir "$0" && cd "$0" && head -c ${count * 25_000} /dev/urandom | split -b 25000 -a 4 &&
    zip -qr1 - . | cat > "$0.zip"`;
  run(["sh", "-c", script, join(SCRATCH, "streamed")]);
  return join(SCRATCH, "streamed.zip");
}

export function cutAtThreeQuarters(whole: string): string {
  const cut = join(SCRATCH, "cut.zip");
  copyFileSync(whole, cut);
  truncateSync(cut, Math.floor((statSync(whole).size * 3) / 4));
  return cut;
}

/** A log of numbered lines, which packs to about `size` bytes. */
export function ordinaryGzip(size: number): string {
  const lines = Array.from(
    { length: Math.floor(size / 19) },
    (_, line) => `line ${line}: ${randomBytes(14).toString("hex")}\n`,
  );
  writeFileSync(join(SCRATCH, "ordinary.gz"), gzipSync(lines.join("")));
  return join(SCRATCH, "ordinary.gz");
}

export function collection(count: number, ending = "nds", content: Uint8Array = tinyRom): string {
  const top = join(SCRATCH, `${ending}-${count}`);
  for (let index = 0; index < count; index++) {
    const folder = join(top, String(Math.floor(index / 1000)));
    if (index % 1000 === 0) mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${index}-A-Game-Of-Ordinary-Name-Europe-EnFrDe.${ending}`), content);
  }
  return top;
}

export function zippedCollection(count: number): string {
  return collection(count, "zip", readFileSync(zipped(sparseRom("one.nds", MIB, 0x8000))));
}

/** A cache folder with a file manager's thumbnails: one for each ROM of a collection, and one for each of some photos. */
export function filledCache(roms: string, photoCount: number): string {
  const top = join(SCRATCH, "filled-cache");
  const folder = sizeFolder(`${top}/thumbnails`, 256);
  mkdirSync(folder, { recursive: true });
  const { icon } = toRom(findInBytes(tinyRom, null));
  const photos = Array.from({ length: photoCount }, (_, index) => `/photos/${index}.jpg`);
  for (const path of [...walk(roms).map((file) => file.path), ...photos]) {
    const { uri, thumbnailName } = identify(path, `file://${path}`);
    writeFileSync(`${folder}/${thumbnailName}`, encodeIndexedPng(icon, 256, [textChunk("Thumb::URI", uri)], []));
  }
  return top;
}
