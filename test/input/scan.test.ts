import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { listFiles, scanFile } from "../../src/input/scan.ts";
import { buildCia, buildHeader, buildRom } from "../../fixtures/rom-builder.ts";
import { scratch } from "../support/scratch.ts";
import { buildZip, indexOfZip } from "../support/zip-builder.ts";

const rom = buildRom({ bannerOffset: 0x200 });
const text = "Some text.\n".repeat(100);
const appleDouble = Buffer.concat([Buffer.from("0005160700020000", "hex")], 4096);
const documents = await buildZip({ "a.txt": text });
const xz = Buffer.from("fd377a585a00", "hex");

/** A zip of one entry, with a byte of its index record changed. */
async function editedZip(files, offset, value) {
  const zip = await buildZip(files);
  zip[indexOfZip(zip) + offset] = value;
  return zip;
}
const encrypted = (files) => editedZip(files, 8, 1);
const ofOtherMethod = (files) => editedZip(files, 10, 12);

it.each([
  ["rom", "anything", rom],
  ["rom", "._a.nds", rom],
  ["iconless", "a", buildHeader({ bannerOffset: 0 })],
  ["iconless", "a.nds", buildRom({ indices: new Uint8Array(1024) })],
  ["iconless", "a.cia", buildCia(rom, { encrypted: true })],
  ["iconless", "a.tad", "\0\0\0\x20Is"],
  ["failed", "a.nds", "<html>"],
  ["failed", "A.DSI", ""],
  ["failed", "a.nds.gz", gzipSync("<html>")],
  ["failed", "cut", rom.subarray(0, 0x300)],
  ["failed", "no-banner-there", buildRom({ banner: Buffer.alloc(0x840, 9) })],
  ["failed", "locked.jar", await encrypted({ "a.nds": rom })],
  ["failed", "bzip2.jar", await ofOtherMethod({ "a.nds": rom })],
  ["failed", "cut.zip", documents.subarray(0, 60)],
  ["failed", "cut-rom", gzipSync(buildRom(), { level: 0 }).subarray(0, 0x4000)],
  ["failed", "no-tool.xz", xz],
  ["other", "no-tool.deb", xz],
  ["other", "cut.docx", documents.subarray(0, 60)],
  ["other", "cut.svgz", gzipSync(text).subarray(0, 20)],
  ["other", "papers.zip", await encrypted({ "a.txt": text })],
  ["other", "keys.zip", await encrypted({ "ca.srl": "01\n" })],
  ["other", "bzip2.zip", await ofOtherMethod({ "a.txt": text })],
  ["other", "documents.zip", documents],
  ["other", "ca.srl", "01\n"],
  ["other", "a.3dsx", `3DSX${text}`],
  ["other", "wii.wad", "\0\0\0\x20Is"],
  ["other", "._a.nds", ""],
  ["other", "renamed.nds", appleDouble],
])("%s: %s", (kind, name, content) => {
  const files = listFiles([scratch({ [name]: content })]);
  expect(files.map((file) => scanFile(file, null).kind)).toEqual([kind]);
});

it("counts a named file that is missing as a failure, and lists a file only once", () => {
  const folder = scratch({ "a.nds": rom });
  const files = listFiles([folder, `file://${folder}/a.nds`, `${folder}/missing`, "https://example.invalid/a"]);
  expect(files.map((file) => scanFile(file, null).kind)).toEqual(["rom", "failed", "failed"]);
});
