/** test/desktop/doctor.test.ts has a real mount that never answers. */
import fs, { symlinkSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect, it, onTestFinished, vi } from "vitest";
import { localPaths } from "../../src/system/mounts.ts";
import { scratch } from "../support/scratch.ts";

const LOCAL = ["roms/a.nds", "nas2/a.nds", "near/a.nds"];
const ON_MOUNT = ["nas/a.nds", "far/a.nds", "roms/link.nds"];

it.each([
  ...["nfs4", "cifs", "autofs", "fuse.sshfs", "fuse"].map((type) => [type, LOCAL]),
  ...["ext4", "fuseblk"].map((type) => [type, [...LOCAL, ...ON_MOUNT]]),
])("beside a mount of %s, the local paths are %j", (type, local) => {
  const top = scratch({ "roms/a.nds": "" });
  const links = { near: "roms", far: `${top}/nas/roms`, "roms/link.nds": "../far/a.nds", loop: "loop" };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, `${top}/${name}`);
  vi.spyOn(fs, "readFileSync").mockReturnValueOnce(`disk / ext4 rw 0 0\nnas ${top}/nas ${type} rw 0 0\n`);
  syncBuiltinESMExports();
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
  const inTop = (names) => names.map((name) => `${top}/${name}`);
  expect(localPaths(inTop([...LOCAL, ...ON_MOUNT, "loop/a.nds"]))).toEqual(inTop(local));
});
