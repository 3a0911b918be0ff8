/** The rules that install.sh repeats. Each case is put to it and to the command. A read-only disk is in test/desktop/. */
import { expect, it } from "vitest";
import { FILE_MANAGERS } from "../../src/file-managers/all.ts";
import { containerName } from "../../src/freedesktop/container.ts";
import { ARCHIVE_CHOICES } from "../../src/freedesktop/mime.ts";
import { call } from "../support/call.ts";
import { installSh } from "../support/install-sh.ts";
import { ENTRY } from "../support/installer.ts";
import { scratch } from "../support/scratch.ts";

const WRONG_USAGE = 2;
const ENTRY_IN_DATA = ENTRY.replace("share/", "");

it.each([
  ...[...ARCHIVE_CHOICES, "ALL"].map((value) => ["--archives", value, true]),
  ...["rar", "", "zip all"].map((value) => ["--archives", value, false]),
  ...FILE_MANAGERS.map(({ name }) => ["--file-manager", name, true]),
  ["--file-manager", "mc", false],
  ...["White", "none", "#12AB9f"].map((value) => ["--background", value, true]),
  ...["red", "#12345", "#1234567", "12ab9f", "red\nwhite", ""].map((value) => ["--background", value, false]),
])("%s %j is taken: %s", async (option, value, isTaken) => {
  // Neither gets further: the script has no Node, and the command no place to write.
  const args = [option, value, "--prefix", "/dev/null/a\n"];
  const status = isTaken ? 1 : WRONG_USAGE;
  expect(installSh(scratch(), args).status, "install.sh").toBe(status);
  expect((await call(scratch(), ["install", ...args])).status, "the command").toBe(status);
});

it.each([
  [{}, "home/.local", "home/.local/share"],
  [{ XDG_DATA_HOME: "@/data/" }, "home/.local", "data"],
  [{ XDG_DATA_HOME: "relative" }, "home/.local", "home/.local/share"],
  [{ SNAP_REAL_HOME: "@/other" }, "home/.local", "home/.local/share"],
  [{ HOME: "@/home/snap/code/1", SNAP_REAL_HOME: "@/home" }, "home/.local", "home/.local/share"],
  [{ HOME: "@/home/snapshots", SNAP_REAL_HOME: "@/home" }, "home/snapshots/.local", "home/snapshots/.local/share"],
  [{ XDG_DATA_HOME: "@/home/snap/code/1" }, "home/.local", "home/.local/share"],
  [{ XDG_DATA_HOME: "/snap/code/1", XDG_DATA_HOME_VSCODE_SNAP_ORIG: "@/data" }, "home/.local", "data"],
  [{ XDG_DATA_HOME: "@/home/.var/app/a/data" }, "home/.local", "home/.local/share"],
  [{ XDG_DATA_HOME: "@/home/.var/app/a/data", HOST_XDG_DATA_HOME: "@/data" }, "home/.local", "data"],
  [{ HOME: "@/box", XDG_DATA_HOME: "@/box/data", DISTROBOX_HOST_HOME: "@/home" }, "home/.local", "home/.local/share"],
  [{ HOME: "@/box", XDG_DATA_HOME: "@/data", DISTROBOX_HOST_HOME: "@/home" }, "home/.local", "data"],
])("with %j, --user is %s and %s", async (variables, prefix, data) => {
  // With no record, an uninstall names the files that it finds, and removes none.
  const top = scratch({ [`${prefix}/lib/nds-thumb/dist/a`]: "", [`${data}/${ENTRY_IN_DATA}`]: "" });
  const entries = Object.entries({ HOME: "@/home", ...variables });
  const env = Object.fromEntries(entries.map(([name, value]) => [name, value.replace("@", top)]));
  const found = `: ${top}/${prefix}/lib/nds-thumb, ${top}/${data}/${ENTRY_IN_DATA}\n`;
  expect(installSh(top, ["--uninstall", "--user"], {}, env).stderr, "install.sh").toContain(found);
  expect((await call(top, ["uninstall", "--user"], { env })).stderr, "the command").toContain(found);
});

it.each([
  ["~", "home"],
  ["~/apps", "home/apps"],
  ["./~/apps", "./~/apps"],
  ["~no-such-user/apps", "~no-such-user/apps"],
])("--prefix=%s is %s", async (given, prefix) => {
  const top = scratch({ [`${prefix}/lib/nds-thumb/dist/a`]: "" });
  const [option, env] = [`--prefix=${given}`, { HOME: `${top}/home` }];
  expect(installSh(top, ["--uninstall", option], {}, env).stderr, "install.sh").toContain("record is missing");
  expect((await call(top, ["uninstall", option], { env })).stderr, "the command").toContain("record is missing");
});

it.each([
  [".flatpak-info", {}, true],
  ["a", { FLATPAK_ID: "a.b.c" }, true],
  [".containersetupdone", {}, true],
  ["run/.containersetupdone", {}, true],
  ["run/.toolbxenv", {}, true],
  ["run/.toolboxenv", {}, true],
  ["run/.containerenv", {}, false],
  [".dockerenv", {}, false],
])("with /%s and %j, the system is not the desktop's: %s", (marker, variables, isContainer) => {
  const env = { NDS_THUMB_TEST_ROOT: scratch({ [marker]: "" }), ...variables };
  // Only an install that goes to the home folder minds what is there.
  const { stderr } = installSh(scratch({ ".local": "" }), [], { node: "echo v22.0.0", npm: "" }, env);
  expect(stderr.includes(".local: cannot write there"), "install.sh").toBe(isContainer);
  expect(containerName(env) !== null, "the command").toBe(isContainer);
});
