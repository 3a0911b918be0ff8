/** The desktop's programs are stand-ins here. test/desktop/doctor.test.ts has the real ones. */
import { chmodSync, mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import os from "node:os";
import tty from "node:tty";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { buildCia, buildHeader, buildRom } from "../../fixtures/rom-builder.ts";
import { archiveTypes, ROM_TYPES } from "../../src/freedesktop/mime.ts";
import { formatEntry } from "../../src/freedesktop/thumbnailer-entry.ts";
import { readRom, toPng } from "../../src/index.ts";
import { putOthersThumbnail } from "../support/cache.ts";
import { call } from "../support/call.ts";
import { commandsIn, problemsIn } from "../support/doctor.ts";
import { ENTRY, putSystemNode, RECORD } from "../support/installer.ts";
import { CLI, expectSuccess, run, unprivileged } from "../support/run.ts";
import { put, putPrograms, scratch } from "../support/scratch.ts";
import { buildZip } from "../support/zip-builder.ts";

const PICTURE = toPng((await readRom("data/sample.nds")).icon, 256);
const DRAWS = ["@HOME@/draw", "%o", "--no-tools"];
const SCRIPT = [
  process.execPath,
  "-e",
  readFileSync("dist/inline/node.js", "utf8").replaceAll("%", "%%"),
  "%s",
  "%i",
  "%o",
];
const ours = (exec = DRAWS, archives = "zip") => formatEntry(exec, [...ROM_TYPES, ...archiveTypes(archives)], []);
const other = (type, program = "/bin/sh") => formatEntry([program], [type], []);
const [USER_ENTRY, OTHER_ENTRY] = [`.local/${ENTRY}`, ".local/share/thumbnailers/other.thumbnailer"];

const recordOf = (entry) => JSON.stringify({ version: 1, choices: {}, files: [`@HOME@/${entry}`], folders: [] });
const usersInstall = (entry) => ({ [USER_ENTRY]: entry, [`.local/${RECORD}`]: recordOf(USER_ENTRY) });

const GIO = `shift 3; for uri; do
  case $uri in *rival.nds) type=a/b ;; *.nds) type=${ROM_TYPES[0]} ;; *.zip) type=application/zip ;; *.xz) type=application/x-xz ;; *) type=a/b ;; esac
  echo "uri: $uri"; echo "  standard::content-type: $type"
done`;
const NEMO = { nemo: "echo 5.6", gsettings: "echo 99999" };
const FILES = {
  "a.nds": buildRom(),
  "a.dsi": buildRom(),
  "a.cia": buildCia(buildRom()),
  "a.srl": buildRom({ logo: true }),
  "a.zip": await buildZip({ "a.nds": buildRom() }),
  "a.xz": Buffer.from("fd377a585a00", "hex"),
  "share/dbus-1/services/a.Thumbnailer1.service": "",
  [ENTRY]: ours(),
  [RECORD]: recordOf(ENTRY),
};

/** nds-thumb is installed in the home folder's `share`, unless `files` say otherwise. */
function desktop(manager, files = {}, programs = {}) {
  const home = scratch({ picture: PICTURE });
  const inHome = (content) => (typeof content === "string" ? content.replaceAll("@HOME@", home) : content);
  put(
    home,
    Object.fromEntries(Object.entries({ ...FILES, ...files }).map(([name, content]) => [name, inHome(content)])),
  );
  putPrograms(home, {
    draw: `cp ${home}/picture "$1"`,
    gio: GIO,
    gsettings: "echo 0",
    "7zz": `cat ${home}/a.nds`,
    bwrap: "exit 1",
    "update-mime-database": "",
    ...programs,
  });
  putSystemNode(home);
  const env = {
    PATH: home,
    NDS_THUMB_TEST_ROOT: home,
    XDG_DATA_DIRS: `${home}/share:${home}/low`,
    XDG_CONFIG_DIRS: home,
  };
  const doctor = async (...path) => {
    const result = await call(home, ["doctor", ...(manager ? ["--file-manager", manager] : []), ...path], { env });
    const commands = commandsIn(result).map((command) =>
      command
        .replace(/^.*nds-thumb.cjs/, "nds-thumb")
        .replaceAll(home, "~")
        .replace(/ --file-manager \S+/, ""),
    );
    return { ...result, problems: problemsIn(result), commands };
  };
  return { home, env, doctor };
}

/** For one test, this function of Node's returns `value`. */
function pretend(module, name, value) {
  const spy = vi.spyOn(module, name).mockReturnValue(value);
  syncBuiltinESMExports();
  onTestFinished(() => {
    spy.mockRestore();
    syncBuiltinESMExports();
  });
}

const install = "nds-thumb install --prefix ~";

it.each([
  ["caja", "a.nds", {}, null],
  ["caja", "a.zip", {}, null],
  ["caja", "a.xz", { [ENTRY]: ours(DRAWS.slice(0, 2), "all") }, null],
  ["caja", "a.xz", {}, "not set to use", `${install} --archives all`],
  ["caja", "a.xz", { [ENTRY]: ours(DRAWS, "all") }, "not set to use", `${install} --archives all`],
  ["caja", "a.zip", { [ENTRY]: ours(DRAWS, "none") }, "not registered for zip", install],
  [
    "caja",
    "a.zip",
    { [ENTRY]: ours(DRAWS, "none"), [OTHER_ENTRY]: other("application/zip") },
    "are left to",
    "nds-thumb cache ~/a.zip",
  ],
  ["nautilus", "a.xz", {}, "reads only zip and gzip", "nds-thumb cache ~/a.xz"],
  [null, "a.xz", { [ENTRY]: ours(SCRIPT) }, "reads only zip and gzip", "nds-thumb cache ~/a.xz"],
  ["caja", "a.dsi", {}, "does not recognise", install],
  ["caja", "a.srl", {}, "does not recognise", install],
  ["caja", "a.srl", { "share/mime/globs2": "50:a/b:*.ds.gba\n" }, "this kind of file", "nds-thumb cache ~/a.srl"],
  ["caja", "a.cia", { [ENTRY]: "" }, "this kind of file", "nds-thumb cache ~/a.cia"],
  ["thunar", "a.cia", {}, "this kind of file"],
  ["caja", "a.nds", { [ENTRY]: ours(["/no/such/program"]) }, "is missing", install],
  ["caja", "a.nds", usersInstall(ours(["/bin/sh", "/dev/null"])), "wrote no picture", "nds-thumb install --user"],
  ["cosmic-files", "a.nds", { [ENTRY]: ours(SCRIPT) }, "cannot run the script", install],
  ["nautilus", "a.nds", {}, "sandbox cannot see", install],
  ["caja", "a.nds", { [USER_ENTRY]: ours(["/gone"]) }, "can hide", expect.stringMatching(/^mv /)],
  ["thunar", "a.nds", { [USER_ENTRY]: other("a/b") }, "can hide", expect.stringMatching(/^mv /)],
  [
    "caja",
    "rival.nds",
    { "rival.nds": buildRom() },
    "files with this ending as DS ROMs, but as a/b",
    "nds-thumb cache ~/rival.nds",
  ],
  ["caja", "a.nds", { [OTHER_ENTRY]: other(ROM_TYPES[0]) }, "can hide", expect.stringMatching(/^mv /)],
  [
    "caja",
    "a.nds",
    { "share/thumbnailers/z.thumbnailer": other(ROM_TYPES[0]) },
    "can hide",
    expect.stringMatching(/^mv /),
  ],
  ["caja", "a.nds", { [OTHER_ENTRY]: other(ROM_TYPES[0], "/gone") }, null],
  ["thunar", "a.nds", { [OTHER_ENTRY]: other(ROM_TYPES[0], "/gone") }, "can hide", expect.stringMatching(/^mv /)],
  ["caja", "a.nds", { "low/thumbnailers/z.thumbnailer": other(ROM_TYPES[0]) }, null],
])("%s, %s (%#)", async (manager, path, files, problem, command) => {
  const result = await desktop(manager, files).doctor(path);
  expect(result, result.stdout).toMatchObject({
    status: problem ? 1 : 0,
    problems: problem ? [expect.stringContaining(problem)] : [],
    commands: command ? [command] : [],
  });
});

it.each([
  ["pcmanfm", { "low/thumbnailers/z.thumbnailer": other(ROM_TYPES[0]) }, {}, "If icons look blurry"],
  ["caja", {}, { gsettings: "exit 1" }, "settings cannot be read"],
  ["caja", { "low/thumbnailers/z.thumbnailer": other("application/zip") }, {}, "z.thumbnailer). To leave"],
  ["caja", usersInstall(ours()), {}, "nds-thumb 1.0.0 is also installed in"],
])("gives a note, and no problem (%#)", async (manager, files, programs, note) => {
  expect(expectSuccess(await desktop(manager, files, programs).doctor("a.nds")).stdout.split("Notes:")[1]).toContain(
    note,
  );
});

describe("gio", () => {
  it("answers for the other files where one has vanished", async () => {
    const gio = `rm -f $HOME/roms/b.nds; case "$*" in *b.nds*) exit 1 ;; esac; ${GIO}`;
    const files = { "roms/a.cia": FILES["a.cia"], "roms/b.nds": buildRom(), "roms/c.nds": buildRom() };
    const { problems, stdout } = await desktop("caja", files, { gio }).doctor("roms");
    expect(problems).toEqual([
      expect.stringContaining("this kind of file"),
      expect.stringContaining("moved or deleted"),
    ]);
    expect(stdout).toContain("2 of 3 ROMs should get an icon");
  });

  it.each([
    ["caja", "exit 1", "File types were not checked"],
    ["caja", "kill $$", "File types were not checked"],
    ["nemo", `case $3 in metadata*) exit 1 ;; esac; ${GIO}`, "for single folders cannot be read"],
  ])("leaves the doctor unable to tell, where it fails (%#)", async (manager, gio, note) => {
    const { status, stdout } = await desktop(manager, {}, { gio, nemo: "echo 5.6", gsettings: "echo 99999" }).doctor(
      "a.nds",
    );
    expect(stdout).toMatch(new RegExp(`${note}[^]*cannot tell`));
    expect(status).toBe(1);
  });

  it("is only missed in a note where it is not installed", async () => {
    const { home, doctor } = desktop("caja");
    rmSync(`${home}/gio`);
    expect(expectSuccess(await doctor("a.nds")).stdout).toMatch(/that takes gio[^]*not everything could be checked/);
  });
});

it.each([
  ["true", []],
  ["", ["Previews are off in Nemo"]],
])("with Nemo's previews off and the folder's own switch at %j, the problems are %j", async (value, problems) => {
  const gio = `case $3 in metadata*) printf 'uri: a\\n  %s: ${value}\\n' $3; exit ;; esac; ${GIO}`;
  const gsettings = `case $3 in show-image-thumbnails) echo "'never'" ;; *) echo 99999 ;; esac`;
  expect((await desktop("nemo", {}, { gio, gsettings, nemo: "echo 5.6" }).doctor("a.nds")).problems).toEqual(problems);
});

it("shows its progress on a terminal, and takes the bar away", async () => {
  pretend(tty, "isatty", true);
  const { stderr } = await desktop("caja", { "roms/a.nds": buildRom(), "roms/b.nds": buildRom() }).doctor("roms");
  expect(stderr).toContain("] 0/2");
  expect(stderr.slice(-4)).toBe("\r\x1b[K");
});

it("says that not everything was checked, where it was not", async () => {
  expect((await desktop("caja").doctor("a.nds")).stdout).toContain("No problem was found.\n");
  expect((await desktop("caja", {}, { gsettings: "exit 1" }).doctor("a.nds")).stdout).toContain("but not everything");
});

it("says when bubblewrap is missing, or cannot be tried", async () => {
  const { home, doctor } = desktop("nautilus", {}, { apt: "" });
  expect((await doctor("a.nds")).stdout).toContain("The sandbox was not checked");
  chmodSync(`${home}/bwrap`, 0o644);
  expect((await doctor("a.nds")).commands).toEqual([expect.stringMatching(/apt install bubblewrap$/), install]);
});

it("is content once the cache has what no thumbnailer draws, in a file manager that shows it", async () => {
  for (const [manager, status] of [
    ["caja", 0],
    ["thunar", 1],
  ]) {
    const { home, env, doctor } = desktop(manager);
    await call(home, ["cache", "a.cia", "a.xz"], { env });
    expect((await doctor("a.cia")).status).toEqual(status);
    expect((await doctor("a.xz")).status).toEqual(status);
  }
});

it.each([
  ["caja", "mate-thumbnail-factory", ["a.nds"], ["nds-thumb cache ~/a.nds"]],
  ["caja", "mate-thumbnail-factory", [], ["nds-thumb cache --clear-failures"]],
  ["cosmic-files", "cosmic-files-1.5.0", ["a.nds"], ["nds-thumb cache --size 512 ~/a.nds"]],
  [null, "any", ["a.nds"], ["nds-thumb cache ~/a.nds"]],
  ["caja", "gnome-thumbnail-factory", ["a.nds"], []],
  ["pcmanfm", "gnome-thumbnail-factory", ["a.nds"], []],
])("%s, with a failure record in %s, and %j", async (manager, folder, path, commands) => {
  const { home, doctor } = desktop(manager);
  putOthersThumbnail(home, `fail/${folder}`, `${home}/a.nds`);
  expect((await doctor(...path)).commands).toEqual(commands);
});

describe("a ROM that has changed since a file manager failed on it", () => {
  function withOldFailure(manager, folder, name, files = {}) {
    const place = desktop(manager, files, { nemo: "echo 5.6", gsettings: "echo 99999" });
    putOthersThumbnail(place.home, `fail/${folder}-thumbnail-factory`, `${place.home}/${name}`);
    utimesSync(`${place.home}/${name}`, 5, 5);
    return place;
  }

  it.each([
    ["a.nds", {}],
    ["a.zip", {}],
    ["a.xz", { [ENTRY]: ours(DRAWS.slice(0, 2), "all") }],
  ])("is still blocked in Nemo, whether or not %s is named", async (name, files) => {
    const { home, env, doctor } = withOldFailure("nemo", "gnome", name, files);
    expect((await doctor(name)).commands).toEqual([`nds-thumb cache ~/${name}`]);
    const { problems, commands, stdout } = await doctor();
    expect(problems).toContainEqual(expect.stringContaining("perhaps while it was unfinished"));
    expect(stdout).toContain(`1 ROM: ${home}/${name}\n`);
    expect(commands).toContain("nds-thumb cache --clear-failures");
    expectSuccess(await call(home, ["cache", "--clear-failures"], { env }));
    expectSuccess(await doctor(name));
  });

  it("is still blocked in Nautilus, but not in Caja", async () => {
    expect((await withOldFailure("nautilus", "gnome", "a.nds").doctor("a.nds")).stdout).toContain("once failed");
    expectSuccess(await withOldFailure("caja", "mate", "a.nds").doctor("a.nds"));
  });

  it("is not blocked if it has a thumbnail by now", async () => {
    const { home, doctor } = withOldFailure("nemo", "gnome", "a.nds");
    putOthersThumbnail(home, "large", `${home}/a.nds`);
    expectSuccess(await doctor("a.nds"));
  });

  it("is not worth a word if it still has no icon", async () => {
    const { doctor } = withOldFailure("nemo", "gnome", "bare.nds", { "bare.nds": buildHeader({ bannerOffset: 0 }) });
    expect((await doctor()).stdout).not.toContain("once failed");
  });
});

it("counts only 512 px thumbnails for COSMIC Files, which `cache` writes by itself there", async () => {
  const { home, env, doctor } = desktop("cosmic-files");
  const statusAfterCache = async (XDG_CURRENT_DESKTOP) => {
    expectSuccess(await call(home, ["cache", "a.cia"], { env: { ...env, XDG_CURRENT_DESKTOP } }));
    return (await doctor("a.cia")).status;
  };
  expect(await statusAfterCache("MATE")).toBe(1);
  expect(await statusAfterCache("COSMIC")).toBe(0);
});

it("merges the installs, gives examples, and counts only ROMs", async () => {
  const roms = Object.fromEntries(
    ["1.nds", "2.nds", "3.nds", "4.zip", "5.xz"].map((name) => [`roms/${name}`, FILES[name.replace(/\d/, "a")]]),
  );
  const { doctor } = desktop("caja", { ...roms, [ENTRY]: ours(["/gone"], "none") });
  const { commands, stdout } = await doctor("roms");
  expect(commands).toEqual([`${install} --archives all`]);
  expect(stdout).toContain(
    "executable.\n    5 ROMs: 1.nds, 2.nds, 3.nds, ...\n- nds-thumb is not registered for zip and gzip archives.\n    1 ROM: 4.zip\n",
  );
  expect(stdout).toMatch(/\nAll 5 ROMs should get an icon once you have run that.\n$/);
});

it.each([
  ["thunar", ["it's a.nds"], "Thunar: thunar -q; pkill -x tumblerd", `'@HOME@/it'\\''s a.nds'`],
  ["pcmanfm", [], "PCManFM, or log out and in again.", "FOLDER"],
])(
  "where it finds nothing for %s, it says to draw, restart and log out, in that order",
  async (manager, path, restart, word) => {
    const { home, doctor } = desktop(manager, { "it's a.nds": buildRom() });
    const [draw, restarting, logOut] = expectSuccess(await doctor(...path))
      .stdout.trimEnd()
      .split("\n")
      .slice(-3);
    expect(draw).toMatch(/^ {2}1\. Draw /);
    expect(draw.split("nds-thumb.cjs ")[1]).toBe(`cache --force ${word.replace("@HOME@", home)}`);
    expect(restarting).toBe(`  2. Restart ${restart}`);
    expect(logOut).toBe("  3. For icons on the desktop, log out and in again.");
  },
);

it("gives a `cache` command that works when it is pasted, whatever the name", async () => {
  const name = "it's $(a) b.cia";
  const { home, env, doctor } = desktop("caja", { [name]: FILES["a.cia"] });
  expectSuccess(run(home, ["/bin/sh", "-ec", commandsIn(await doctor(name)).join("\n")], { env }));
  expectSuccess(await doctor(name));
});

it("says when none will get an icon", async () => {
  const { doctor } = desktop("caja", { "roms/a.nds": "", "roms/b.nds": "" });
  expect((await doctor("roms")).stdout).toContain("None of the 2 ROMs will get an icon.");
  expect((await doctor("roms/a.nds")).stdout).toMatch(
    /roms\/a.nds: not a Nintendo DS ROM.\n\nThis file will get no icon/,
  );
});

it("goes by the largest cartridge only where no file is named", async () => {
  const { doctor } = desktop("nemo", { "empty/a": "" }, { nemo: "echo 5.6", gsettings: `echo ${buildRom().length}` });
  expect((await doctor()).status).toBe(1);
  expect((await doctor("a.nds")).status).toBe(0);
  expect((await doctor("empty")).status).toBe(0);
});

it("names Nemo's size limit even for a ROM that is cached, because Reload deletes that thumbnail", async () => {
  const { home, env, doctor } = desktop("nemo", {}, { nemo: "echo 5.6", gsettings: "echo 1024" });
  expectSuccess(await call(home, ["cache", "a.nds"], { env }));
  expect((await doctor("a.nds")).problems).toEqual([expect.stringMatching(/skips files over.*every kind of file/)]);
});

it("cannot tell for a file manager that it does not know", async () => {
  const { status, stdout } = await desktop(null).doctor("a.nds");
  expect(status).toBe(1);
  expect(stdout).toMatch(/does not know your file manager[^]*cannot tell.*\n$/);
  expect(stdout).not.toMatch(/should get|No problem/);
});

it("cannot tell whether a Nemo of unknown version can run a program outside /usr", async () => {
  const { status, stdout } = await desktop("nemo", {}, { nemo: "exit 1", gsettings: "echo 99999" }).doctor("a.nds");
  expect(status).toBe(1);
  expect(stdout).toMatch(/has a sandbox cannot be asked[^]*cannot tell/);
});

it("sets an entry aside under a name that is free, with any mv", async () => {
  const { doctor } = desktop("caja", { [OTHER_ENTRY]: other(ROM_TYPES[0]), [`${OTHER_ENTRY}.disabled`]: "" });
  expect((await doctor("a.nds")).commands).toEqual([`mv ~/${OTHER_ENTRY} ~/${OTHER_ENTRY}.disabled-2`]);
});

describe("offers no install that cannot help", () => {
  it("where XDG_DATA_DIRS lacks the install, but one in the home folder", async () => {
    const { home, env, doctor } = desktop("caja");
    Object.assign(env, { XDG_DATA_DIRS: `${home}/low`, PATH: `${home}:${home}/bin` });
    expect(await doctor("a.nds")).toMatchObject({
      problems: [expect.stringContaining("XDG_DATA_DIRS")],
      commands: ["nds-thumb install --user"],
    });
  });

  it("where the record is damaged", async () => {
    const { doctor } = desktop("caja", { [RECORD]: "{" });
    expect(await doctor("a.zip")).toMatchObject({
      status: 1,
      commands: [],
      stdout: expect.stringContaining("damaged"),
    });
  });

  it("where the sandbox has nothing to run the script, until that is installed", async () => {
    const { home, doctor } = desktop("nautilus");
    rmSync(`${home}/usr/bin/node`);
    expect((await doctor("a.nds")).commands).toEqual([]);
    putPrograms(home, { apt: "" });
    expect((await doctor("a.nds")).commands).toEqual([expect.stringMatching(/apt install gjs$/), install]);
  });

  it("where the MIME database cannot be refreshed", async () => {
    const { home, doctor } = desktop("caja");
    rmSync(`${home}/update-mime-database`);
    expect(await doctor("a.dsi")).toMatchObject({ status: 1, commands: [] });
  });
});

describe("a cache that cannot be written", () => {
  it.each([
    [".cache", "is a link to a folder that is gone", (path) => symlinkSync("/no/such/folder", path)],
    [".cache/thumbnails/large", "is not a folder", (path) => put("", { [path]: "" })],
  ])("because %s %s is named, and fixed", async (name, cause, spoil) => {
    const { home, doctor } = desktop("caja");
    spoil(`${home}/${name}`);
    const result = await doctor("a.nds");
    expect(result.problems).toEqual([expect.stringContaining(`${home}/${name} ${cause}`)]);
    expectSuccess(run(home, ["sh", "-c", commandsIn(result).join("\n")]));
    expectSuccess(await doctor("a.nds"));
  });

  it.each([
    ["is a link to a folder that is gone", (path) => symlinkSync("/no/such/disk", path)],
    ["is not a folder", (path) => put("", { [path]: "" })],
  ])("gets no command where a place outside it %s", async (cause, spoil) => {
    const { home, env, doctor } = desktop("caja");
    env.XDG_CACHE_HOME = `${home}/data/cache`;
    spoil(`${home}/data`);
    expect(await doctor("a.nds")).toMatchObject({
      problems: [expect.stringContaining(`/data ${cause}`)],
      commands: [],
    });
  });

  it("because it is shut is opened by the command", () => {
    const { home, env } = desktop("caja");
    mkdirSync(`${home}/.cache/thumbnails`, { recursive: true });
    chmodSync(`${home}/.cache/thumbnails`, 0o500);
    const result = unprivileged(home, CLI, ["doctor", "--file-manager", "caja", "a.nds"], env);
    expect(commandsIn(result)[0]).toMatch(`chmod -R u+rwX ${home}/.cache/thumbnails`);
  });

  it("gets no chown of a folder that is not the user's to take", () => {
    const { home, env } = desktop("caja");
    const result = unprivileged(home, CLI, ["doctor", "--file-manager", "caja"], {
      ...env,
      XDG_CACHE_HOME: "/var/no-such-cache",
    });
    expect(problemsIn(result)[0]).toContain("as /var belongs to another user");
    expect(commandsIn(result).join()).not.toContain("chown");
  });
});

// Only root could give the folders another group or owner, so these tests give the user another one.
describe("Nemo's own check of the cache", () => {
  it("names the folders that have another group than the user's, for Nemo alone", async () => {
    const files = { ".cache/thumbnails/large/a.png": "" };
    const forNemo = desktop("nemo", files, NEMO);
    expectSuccess(await forNemo.doctor("a.nds"));

    pretend(os, "userInfo", { gid: 54321 });
    expect(await forNemo.doctor("a.nds")).toMatchObject({
      status: 1,
      problems: [expect.stringContaining("/.cache/thumbnails has another group")],
      commands: ["chgrp 54321 ~/.cache/thumbnails && chgrp 54321 ~/.cache/thumbnails/large"],
    });
    expectSuccess(await desktop("caja", files).doctor("a.nds"));
  });

  it("offers no command where one of those folders is a link out of the cache", async () => {
    const { home, doctor } = desktop("nemo", { ".cache/thumbnails/large/a.png": "", "shared/a": "" }, NEMO);
    symlinkSync(`${home}/shared`, `${home}/.cache/thumbnails/normal`);
    pretend(os, "userInfo", { gid: 54321 });
    const { problems, stdout } = await doctor("a.nds");
    expect(problems).toEqual([expect.stringContaining("has another group")]);
    expect(stdout).not.toContain("chgrp");
  });

  it("looks at ~/.cache too where XDG_CACHE_HOME points elsewhere, and cannot be sure of either", async () => {
    const { home, env, doctor } = desktop("nemo", { ".cache/thumbnails/a": "", "other/thumbnails/a": "" }, NEMO);
    symlinkSync(".cache", `${home}/link`);
    pretend(os, "userInfo", { gid: 54321 });
    const problemsWith = async (cacheHome) => {
      env.XDG_CACHE_HOME = `${home}/${cacheHome}`;
      return (await doctor("a.nds")).problems;
    };
    const problem = (verb, cacheHome) =>
      `Nemo ${verb} no icons while ${home}/${cacheHome}/thumbnails has another group than yours`;
    expect(await problemsWith("other")).toEqual([problem("may draw", "other"), problem("may draw", ".cache")]);
    expect(await problemsWith("empty")).toEqual([problem("may draw", ".cache")]);
    expect(await problemsWith("link")).toEqual([problem("draws", "link")]);
  });

  it("names a folder of another user's, and gives it the account's group", async () => {
    const { doctor } = desktop("nemo", { ".cache/thumbnails/a": "" }, NEMO);
    pretend(process, "getuid", 12345);
    const problem = expect.stringContaining("/.cache/thumbnails has the wrong owner");
    expect((await doctor("a.nds")).problems).toEqual([problem]);
    pretend(os, "userInfo", { gid: 54321 });
    expect((await doctor("a.nds")).commands[0]).toMatch(/^sudo chown -R 12345:54321 ~\/.cache\/thumbnails /);
  });

  it.each(["300", "500"])("names a folder of the user's own that has the mode %s", (mode) => {
    const { home, env } = desktop("nemo", {}, NEMO);
    const asUser = (...args) => unprivileged(home, CLI, args, env);
    const folder = `${home}/.cache/thumbnails/fail`;
    // This gives the user a cache of their own, and a folder in it.
    expectSuccess(asUser("export", "a.nds", "--output", folder));
    expectSuccess(asUser("doctor", "--file-manager", "nemo", "a.nds"));
    chmodSync(folder, mode);
    const result = asUser("doctor", "--file-manager", "nemo", "a.nds");
    chmodSync(folder, 0o700);
    expect(problemsIn(result)).toEqual([`Nemo draws no icons while ${folder} has the wrong owner or permissions`]);
    expect(commandsIn(result)).toEqual([`chmod -R u+rwX ${folder}`]);
  });

  it("offers no chown where the cache is a link to a shared folder", () => {
    const { home, env } = desktop("nemo", { ".cache/other": "" }, NEMO);
    symlinkSync("/var/tmp", `${home}/.cache/thumbnails`);
    const result = unprivileged(home, CLI, ["doctor", "--file-manager", "nemo", "a.nds"], env);
    expect(problemsIn(result)).toContainEqual(expect.stringContaining("has the wrong owner"));
    expect(result.stdout).not.toContain("chown");
  });
});

describe("a ~/.cache that cannot be entered", () => {
  /** Runs the command as a user whose own ~/.cache has this mode. */
  function withCacheMode(mode, args, cacheHome = ".cache") {
    const { home, env } = desktop(null, {}, NEMO);
    const asUser = (...words) => unprivileged(home, CLI, words, { ...env, XDG_CACHE_HOME: `${home}/${cacheHome}` });
    expectSuccess(asUser("export", "a.nds", "--output", ".cache/other"));
    chmodSync(`${home}/.cache`, mode);
    const result = asUser(...args);
    chmodSync(`${home}/.cache`, 0o700);
    return { ...result, stdout: result.stdout.replaceAll(home, "~").replace(/\S+ \S+nds-thumb.cjs/g, "nds-thumb") };
  }

  it.each([
    ["caja", ".cache"],
    ["nemo", ".cache"],
    ["nemo", "elsewhere"],
  ])("gets no promise for %s with the cache in %s, and a second round", (manager, cacheHome) => {
    const result = withCacheMode(0o600, ["doctor", "--file-manager", manager, "a.nds"], cacheHome);
    expect(commandsIn(result)).toEqual(["chmod u+rwX ~/.cache"]);
    expect(result.stdout).toContain(`run: nds-thumb doctor --file-manager ${manager}\n`);
    expect(result.stdout).toMatch(/\nThe doctor cannot tell whether icons will appear.\n$/);
    expect(result.status).toBe(1);
  });

  it("is of no concern to another file manager with the cache elsewhere", () => {
    expectSuccess(withCacheMode(0o600, ["doctor", "--file-manager", "caja", "a.nds"], "elsewhere"));
  });

  it("is not one that is only write-protected", () => {
    const { stdout } = withCacheMode(0o500, ["doctor", "--file-manager", "caja", "a.nds"]);
    expect(stdout).toContain("The ROM should get an icon once you have run that.");
  });

  it("does not cost a file its `cache` command", () => {
    const result = withCacheMode(0o600, ["doctor", "--file-manager", "caja", "a.cia"]);
    expect(commandsIn(result)).toEqual(["chmod u+rwX ~/.cache", "nds-thumb cache ~/a.cia"]);
  });

  it("is explained by the installer too, with the second round after the command", () => {
    const { stdout } = withCacheMode(0o600, ["install", "--user", "--file-manager", "caja"]);
    expect(stdout).toMatch(/To fix that, run: chmod u\+rwX ~\/.cache\n.*cannot see into ~\/.cache.* run: \S+ doctor\n/);
  });
});
