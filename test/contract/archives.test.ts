/** Zip and gzip, which the command and the native program read by themselves. */
import { gzipSync } from "node:zlib";
import { describe, expect, inject, it } from "vitest";
import { READABLE_ARCHIVES, REFUSED_ARCHIVES } from "../support/archive-cases.ts";
import { expectPicture } from "../support/pictures.ts";
import { buildBanner, buildHeader, buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { expectFailure, expectSuccess, run } from "../support/run.ts";
import { putPrograms, scratch, tree } from "../support/scratch.ts";
import { buildZip, buildZipFront, indexOfZip } from "../support/zip-builder.ts";

/** With no tool on PATH, under caps on memory and processor time. */
function thumb(bytes, seconds = 2) {
  const folder = scratch({ in: bytes });
  const shell = `ulimit -d 300000; ulimit -t ${seconds}; exec "$@"`;
  return { folder, ...run(folder, [...inject("program"), "in", "out"], { shell, env: { PATH: folder } }) };
}

it.each(READABLE_ARCHIVES)("draws $name", ({ bytes, entry, several, unfinished }) => {
  const { folder, stderr } = expectSuccess(thumb(bytes));
  expectPicture(`${folder}/out`);
  expect(stderr.includes(`in: warning: the archive holds several ROMs; this is the first, ${entry}\n`)).toBe(!!several);
  expect(stderr.includes("in: warning: the archive is unfinished")).toBe(!!unfinished);
});

it.each(REFUSED_ARCHIVES)("says of $name: $cause", ({ bytes, cause }) => {
  const result = thumb(bytes);
  expectFailure(result, "in", cause);
  expect(tree(result.folder)).toEqual(["in"]);
});

it.each([
  ["7z", "377abcaf271c0004", "no tool for 7z is installed: install the package 7zip or p7zip-full"],
  ["rar", "526172211a0700", "no tool for rar is installed: install bsdtar (on Debian, the package libarchive-tools)"],
  ["xz", "fd377a585a00", "no tool for xz is installed"],
  [
    "zstd",
    "28b52ffd",
    "no tool for zstd is installed: install bsdtar with bsdcat (on Debian, the package libarchive-tools)",
  ],
])("names the package for %s where there is no tool", (_, signature, cause) => {
  expectFailure(thumb(Buffer.concat([Buffer.from(signature, "hex")], 64)), "in", cause);
});

it("understands a tool's complaint where the user has another language", () => {
  const folder = scratch({ in: Buffer.concat([Buffer.from("fd377a585a00", "hex")], 64) });
  putPrograms(folder, { "7zz": 'if [ -n "$LANGUAGE" ]; then echo Getötet; else echo Killed; fi >&2' });
  const result = run(folder, [...inject("program"), "in", "out"], { env: { PATH: folder, LANGUAGE: "de" } });
  expectFailure(result, "in", "two minutes of unpacking");
});

it("keeps an entry's control characters off the terminal", async () => {
  const { stderr } = thumb(await buildZip({ "\x1b[2Jé.nds": buildRom(), "b.nds": buildRom() }));
  expect(stderr).toContain("the first, \\x1B[2Jé.nds\n");
});

it("picks from more entries than it keeps in mind", async () => {
  const others = Array.from({ length: 1200 }, (_, at) => [
    `more/${at}.nds`,
    buildRom({ ...pattern(1), bannerOffset: 512 }),
  ]);
  const { folder } = expectSuccess(
    thumb(await buildZip(Object.fromEntries(others.toSpliced(700, 0, ["a.nds", buildRom()])))),
  );
  expectPicture(`${folder}/out`);
});

describe("limits", () => {
  const zeros = gzipSync(Buffer.alloc(2 ** 26));
  const bomb = Array(1024).fill(zeros);

  it("refuses a bomb of 64 GiB at once", () => {
    expectFailure(thumb(Buffer.concat(bomb)), "in", "holds no Nintendo DS ROM");
  });

  it("gets a banner from 1 GiB into one", () => {
    const [header, banner] = [buildHeader({ bannerOffset: 2 ** 30 + 0x200 }), buildBanner()].map((part) =>
      gzipSync(part),
    );
    expectPicture(`${expectSuccess(thumb(Buffer.concat([header, ...bomb.toSpliced(16, 0, banner)]), 30)).folder}/out`);
  });

  it("refuses entries whose banners lie 8 GiB deep in all", async () => {
    const header = buildHeader({ bannerOffset: 2 ** 32 - 0x4000 });
    const zip = await buildZip({ "a.nds": header, "b.nds": header, "c.nds": header });
    for (let at = indexOfZip(zip); at > 0; at = zip.indexOf("PK\x01\x02", at + 1))
      zip.writeUInt32LE(2 ** 32 - 2, at + 24);
    expectFailure(thumb(zip), "in", "8 GiB");
  });

  it("counts an index's entries, whatever it claims", async () => {
    const zip = await buildZip({ a: "" });
    const [record, end] = [zip.subarray(indexOfZip(zip), -22), Buffer.from(zip.subarray(-22))];
    end.writeUInt32LE(100_001 * record.length, 12);
    const parts = [zip.subarray(0, indexOfZip(zip)), Buffer.alloc(100_001 * record.length, record), end];
    expectFailure(thumb(Buffer.concat(parts), 5), "in", "100,000 entries");
  });

  it.each([
    ["1,000 entries", { a: "" }, 999],
    ["512 KiB of headers", { ["a".repeat(0x8000)]: "" }, 15],
    ["9 MiB searched for headers", { a: Buffer.alloc(25_000) }, 327],
  ])("reads an unfinished zip as far as %s", (_, files, most) => {
    const entry = buildZipFront(files, { compress: false, streamed: true });
    const romBehind = (count) =>
      Buffer.concat([Buffer.alloc(count * entry.length, entry), buildZipFront({ "a.nds": buildRom() })]);
    expectSuccess(thumb(romBehind(most)));
    expectFailure(thumb(romBehind(most + 1)), "in", "its end is missing");
  });

  it("gives up on an unfinished zip whose banners lie 8 GiB deep in all", () => {
    const header = buildHeader({ bannerOffset: 2 ** 32 - 0x4000 });
    const files = { "a.nds": header, "b.nds": header, "c.nds": header, "d.nds": buildRom() };
    expectFailure(thumb(buildZipFront(files, { compress: false, streamed: true })), "in", "its end is missing");
  });
});
