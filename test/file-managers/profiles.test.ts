/** What the doctor reads from files alone. test/desktop/ holds it to the real file managers. */
import { chmodSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { FILE_MANAGERS } from "../../src/file-managers/all.ts";
import { FILE_MANAGER_IDS } from "../../src/file-managers/ids.ts";
import { filesIn, scratch } from "../support/scratch.ts";

it.each([
  ["fuse.gvfsd-fuse", "26.08", "nautilus nemo caja thunar pcmanfm pcmanfm-qt cosmic-files"],
  ["nfs4", "25.04", "nautilus dolphin cosmic-files"],
  ["cifs", "25.04", "nautilus dolphin cosmic-files"],
  ["smb3", "25.04", "nautilus dolphin"],
  ["fuse.sshfs", "25.04", "nautilus dolphin cosmic-files"],
  ["fuse.sshfs", "26.08", "nautilus dolphin cosmic-files"],
  ["fuse.rclone", "25.04", "dolphin cosmic-files"],
  ["fuse.rclone", "26.08", "cosmic-files"],
  ["9p", "25.04", ""],
  ["9p", "26.08", "dolphin"],
  ["fuseblk", "25.04", ""],
])("a mount of %s, where Dolphin is %s, is remote to %j", (type, version, managers) => {
  const HOME = scratch({ dolphin: `#!/bin/sh\necho dolphin ${version}` });
  chmodSync(`${HOME}/dolphin`, 0o755);
  const remote = FILE_MANAGERS.filter(({ settings }) => settings("a/b", { HOME, PATH: HOME }).remoteMounts.test(type));
  expect(remote.map(({ id }) => id).join(" ")).toBe(managers);
});

it("has a profile for each name that --file-manager takes", () => {
  expect(FILE_MANAGERS.map(({ id }) => id)).toEqual(FILE_MANAGER_IDS);
});

it("names no file manager in the code of the doctor, the installer or the commands", () => {
  const names = new RegExp(FILE_MANAGERS.map(({ id }) => id).join("|"), "i");
  const paths = ["doctor", "install", "cli"].flatMap((folder) =>
    filesIn(`src/${folder}`).map((name) => `src/${folder}/${name}`),
  );
  const withoutCommentLines = (path) => readFileSync(path, "utf8").replace(/^ *\/\/.*$/gm, "");
  expect(paths.filter((path) => names.test(withoutCommentLines(path)))).toEqual([]);
});
