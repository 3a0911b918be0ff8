/** The doctor with real programs. broken-desktops.test.ts and settings/ make each check fail in turn. */
import { rmSync } from "node:fs";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { putFailureRecord } from "../support/cache.ts";
import { commandsIn, problemsIn } from "../support/doctor.ts";
import { buildHeader } from "../../fixtures/rom-builder.ts";
import { put } from "../support/scratch.ts";
import { installForTest, newUser, root, sharedCommand, UID } from "./machine.ts";
import { addGame, expectFromFactory, onWhite } from "./thumbnails.ts";

beforeEach(() => installForTest());

it("finds nothing broken after an install, and changes nothing", async () => {
  const user = newUser();
  const { path } = await addGame(user, "a.nds");
  const state = () => root(`find ${user.home} /usr/local -type f -printf '%p %T@\\n'`);
  const before = state();
  for (const manager of ["nautilus", "nemo", "caja", "thunar", "pcmanfm"]) {
    expect(user.run(["nds-thumb", "doctor", "--file-manager", manager, path]).stdout).not.toMatch(
      /not checked|Problems/,
    );
  }
  user.run(["nds-thumb", "doctor"]);
  expect(state()).toBe(before);
});

it.each(["de", "fr", "es", "ja"])("finds nothing broken where gio answers in %s", (LANGUAGE) => {
  const [user, options] = [newUser(), { env: { LANGUAGE } }];
  expect(user.sh("gio info .", options).stdout).not.toMatch(/^uri: /m);
  expect(user.sh("nds-thumb doctor", options).stdout).toContain("\nNo problem was found.\n");
});

it("gives a new user of Nemo a short report, whose commands are enough", async () => {
  const user = newUser();
  const game = await addGame(user, "0.nds", { size: 2 ** 21 });
  user.sh(
    `nds-thumb uninstall; cd Games; for n in {1..299}; do ln 0.nds $n.nds; done; zip -q a.zip 0.nds; 7z a a.7z 0.nds`,
  );
  const doctor = [...sharedCommand(), "doctor", "Games"];
  const options = { env: { XDG_CURRENT_DESKTOP: "X-Cinnamon", XDG_DATA_DIRS: "/usr/local/share:/usr/share" } };
  put(user.home, { ".config/mimeapps.list": "[Default Applications]\ninode/directory=nemo.desktop\n" });
  user.own();
  const before = user.attempt(doctor, options);
  expect(before.stdout.split("\n").length, before.stdout).toBeLessThanOrEqual(30);
  expect(before.stdout).toContain("All 302 ROMs should get an icon once you have run that.");
  expect(commandsIn(before)).toEqual([
    expect.stringMatching(/^gsettings /),
    expect.stringMatching(/ install --archives all$/),
  ]);
  user.sh(commandsIn(before).join("\n"), options);
  expect(user.run(doctor, options).stdout).toContain("All 302 ROMs should get an icon.\n");
  expectFromFactory(user, game);
});

it("tells a blocked bubblewrap from a program that the sandbox cannot see", () => {
  // In a user namespace the limit is that namespace's own, so the machine's stays as it is.
  const script = "echo 0 > /proc/sys/user/max_mnt_namespaces; nds-thumb doctor";
  const result = newUser().attempt(["unshare", "--user", "--map-root-user", "sh", "-ec", script]);
  expect(problemsIn(result)).toEqual([expect.stringContaining("bubblewrap itself is blocked")]);
  expect(result.stdout.match(/sysctl|run:.*/g)).toEqual(["run: nds-thumb cache FOLDER"]);
});

it("where only the file manager may start bubblewrap, as on Ubuntu, installs and says what it could not check", async () => {
  const user = newUser();
  user.sh(`printf '#!/bin/sh\necho "bwrap: setting up uid map: Permission denied" >&2; exit 1\n' > ${user.nvm}/bin/bwrap
    chmod +x ${user.nvm}/bin/bwrap; nds-thumb uninstall`);
  expect(user.run([...sharedCommand(), "install", "--user"]).stdout).toMatch(
    /on \/usr\/bin\/gjs[^]*could not be tried/,
  );
  const { stdout } = user.sh(".local/bin/nds-thumb doctor");
  expect(stdout).toMatch(/Notes:\n- The sandbox was not checked: .*To check, /);
  expect(stdout).not.toMatch(/sysctl|apparmor|run:/i);
  expectFromFactory(user, onWhite(await addGame(user, "a.nds")), { PATH: "/usr/bin" });
});

it("fixes a ROM on a network share", async () => {
  const user = newUser();
  const { path } = await addGame(user, "a.nds");
  // A real mount would need a server, so the list of mounts is edited on its way to the doctor.
  put(user.home, {
    "share.cjs": `const fs = require("fs"), read = fs.readFileSync;
      fs.readFileSync = (path, how) => path === "/proc/self/mounts" ? read(path, how) + "nas:/ ${user.home}/Games nfs4 rw 0 0\\n" : read(path, how);`,
  });
  const options = { env: { NODE_OPTIONS: `--require ${user.home}/share.cjs` } };
  const before = user.attempt(["nds-thumb", "doctor", path], options);
  expect(before.status).toBe(1);
  expect(problemsIn(before)).toEqual([expect.stringContaining("network share")]);
  user.sh(commandsIn(before).join("\n"));
  user.run(["nds-thumb", "doctor", path], options);
});

it.each(["fuse.sshfs", "fuse"])(
  "does not wait for a dead share of the type %s that failure records name",
  async (type) => {
    const user = newUser();
    const { home } = user;
    const { path } = await addGame(user, "a.nds");
    for (const name of ["nas/a.zip", "linked/a.nds", "Games/link.nds", "Games/a.nds"])
      putFailureRecord(home, `${home}/${name}`);
    user.sh("mkdir nas; ln -s ~/nas/roms linked; ln -s ../linked/b.nds Games/link.nds");
    user.own();
    // No server reads this mount's requests, so any look at it waits for ever.
    const story = `exec 3<>/dev/fuse
    mount -i -t ${type} -o fd=3,rootmode=40000,user_id=0,group_id=0,allow_other nas nas
    timeout -s KILL 60 setpriv --reuid ${UID} --regid ${UID} --clear-groups nds-thumb doctor`;
    const { stdout } = user.attempt(["unshare", "--mount", "sh", "-ec", story], { uid: 0 });
    expect(stdout).toContain(`1 ROM: ${path}\n`);
    expect(stdout).toContain("FUSE mount were not checked");
  },
);

it("says that ours hides a later thumbnailer for zip, and its command leaves zip to that one", () => {
  const user = newUser();
  const other = "/usr/share/thumbnailers/comics.thumbnailer";
  put("", { [other]: "[Thumbnailer Entry]\nExec=/usr/bin/true %i %o\nMimeType=application/zip;\n" });
  onTestFinished(() => rmSync(other));
  const [, command] = /comics.thumbnailer.* run: (.*)/.exec(user.sh("nds-thumb doctor").stdout);
  expect(user.sh(command).stdout).toContain(`.zip files are left to another program: ${other}`);
  expect(user.sh("nds-thumb doctor").stdout).not.toContain("Notes");
});

describe("its commands for the cache change no owner or mode outside that", () => {
  /** ~/data is a disk of root's, on which another user has a private folder. */
  const DISK = `mkdir -p .cache; sudo mkdir data; sudo install -dm 700 -o 4343 -g 4343 data/private
    sudo install -m 400 /dev/null data/private/diary`;
  const LINK = "mkdir .cache/thumbnails; ln -s ~/data .cache/thumbnails";

  it.each([
    { by: ":", cacheHome: "data/cache" },
    { by: "ln -s ~/data .cache/thumbnails" },
    { by: "rm -r .cache; ln -s data .cache" },
    { by: `${LINK}/large` },
    { by: `${LINK}/fail` },
    { by: `${LINK}/fail; sudo chown ${UID}:${UID} data; chmod 500 data` },
    { by: `${LINK}/fail; sudo chown ${UID}:0 data` },
    { by: `${LINK}/fail; sudo chown 0:0 .cache/thumbnails`, isFixed: false, hasCommand: true },
    { by: "sudo mv data .cache/; sudo chown 0:0 .cache", hasCommand: true },
    { by: "mkdir -m 500 .cache/other; chmod 500 .cache", hasCommand: true },
    { by: "sudo mkdir -p .thumbnails/large; ln -s ~/.thumbnails .cache/thumbnails", hasCommand: true },
  ])("after `$by`", ({ by, cacheHome, hasCommand = false, isFixed = hasCommand }) => {
    const user = newUser();
    user.sh(`${DISK}; ${by}`);
    const options = { env: { XDG_CACHE_HOME: cacheHome && `${user.home}/${cacheHome}` } };
    const doctor = () => user.attempt(["nds-thumb", "doctor", "--file-manager", "nemo"], options);
    const outside = () =>
      root(`find ${user.home} -name '*thumbnails' -prune -o ! -name .cache -printf '%p %U %G %m\\n' | sort`);
    user.sh("gsettings set org.nemo.preferences thumbnail-limit 4294967296");

    const [before, report] = [outside(), doctor()];
    expect(report.status, report.stdout).toBe(1);
    user.sh(commandsIn(report).join("\n"));
    expect(outside()).toBe(before);
    expect(commandsIn(report).length > 0, report.stdout).toBe(hasCommand);
    expect(doctor().status).toBe(isFixed ? 0 : 1);
  });
});

it("says when a ROM has no icon", () => {
  const user = newUser();
  put(user.home, { "bare.nds": buildHeader({ bannerOffset: 0 }) });
  const result = user.attempt(["nds-thumb", "doctor", "bare.nds"]);
  expect(result.status).toBe(1);
  expect(problemsIn(result)).toEqual([expect.stringContaining("no banner")]);
});

it.each([
  ["22.12.3", [expect.stringContaining("upgrade it")]],
  ["24.12.0", []],
])("goes by the version that Dolphin prints: %s", (version, problems) => {
  const user = newUser();
  user.sh(
    `printf '#!/bin/sh\\necho dolphin ${version}\\n' > ${user.nvm}/bin/dolphin; chmod +x ${user.nvm}/bin/dolphin`,
  );
  const result = user.attempt(["nds-thumb", "doctor"], { env: { XDG_CURRENT_DESKTOP: "KDE" } });
  expect(result.status).toEqual(problems.length);
  expect(problemsIn(result)).toEqual(problems);
});
