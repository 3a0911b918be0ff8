/** A GVfs share cannot be mounted here. test/desktop/settings/share.test.ts has a real one. */
import { expect, it } from "vitest";
import { checkType } from "../../src/doctor/check-type.ts";
import { nautilus } from "../../src/file-managers/nautilus.ts";
import { scratch } from "../support/scratch.ts";

function problemsOf(mountType, isCached) {
  const home = scratch({ "mime/globs2": "50:a/b:*.ds.gba\n" });
  const file = { path: `${home}/a.nds`, type: "application/octet-stream", mountType, isCached };
  return checkType(file, { manager: nautilus, ours: null, env: { HOME: home, XDG_DATA_DIRS: home } }).problems;
}

it("offers `cache` for a local ROM of another type, until it is cached", () => {
  expect(problemsOf("ext4", false).map(({ fix }) => fix.kind)).toEqual(["cache"]);
  expect(problemsOf("ext4", true)).toEqual([]);
});

it.each([false, true])(
  "blames a GVfs share for the type, and expects nothing of the cache (cached: %s)",
  (isCached) => {
    expect(problemsOf("fuse.gvfsd-fuse", isCached).map(({ text, fix }) => [text, fix])).toEqual([
      [expect.stringContaining("the network share does not recognise"), undefined],
    ]);
  },
);
