import { expect, it } from "vitest";
import { buildRom } from "../../../fixtures/rom-builder.ts";
import { formatOf } from "../../../src/input/archive/formats.ts";

it.each([
  ["zip", "PK\x03\x04", "list", "7-Zip"],
  ["7z", "7z\xbc\xaf\x27\x1c", "list", "7-Zip"],
  ["rar", "Rar!\x1a\x07", "list"],
  ["cab", "MSCF\0\0\0\0", "list", "7-Zip"],
  ["gzip", "\x1f\x8b\x08", "stream", "7-Zip"],
  ["xz", "\xfd7zXZ\0", "stream", "7-Zip"],
  ["bzip2", "BZh91AY&SY", "stream", "7-Zip"],
  ["zstd", "\x28\xb5\x2f\xfd", "stream"],
  ["zstd", "\x50\x2a\x4d\x18", "stream"],
  ["lzip", "LZIP\x01", "stream"],
  ["lz4", "\x04\x22\x4d\x18", "stream"],
  ["tar", `${"\0".repeat(257)}ustar\0`, "list", "7-Zip"],
  ["tar", `${"\0".repeat(257)}ustar  \0`, "list", "7-Zip"],
])("knows %s (%#)", (id, start, shape, reader) => {
  const expected = { id, isStream: shape === "stream", inSevenZip: reader === "7-Zip" };
  expect(formatOf(Buffer.from(start, "latin1"))).toMatchObject(expected);
});

it("takes no ROM's title for a signature", () => {
  expect(formatOf(buildRom({ headerTitle: "PK\x03\x04" }))).toBeNull();
});
