/** Machines that have more than one copy of nds-thumb. */
import { chmodSync, existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { checkOtherCopies } from "../../src/doctor/check-installs.ts";
import { inspectDesktop } from "../../src/doctor/desktop.ts";
import { readEntry } from "../../src/freedesktop/thumbnailer-entry.ts";
import { installSh } from "../support/install-sh.ts";
import { advised, ENTRY, putPackage, putRelease, RECORD, setUp } from "../support/installer.ts";
import { expectFailure, expectSuccess, run, TEST_ENV } from "../support/run.ts";
import { filesIn, put, putPrograms, scratch } from "../support/scratch.ts";

describe("an uninstall", () => {
  it("does not call a package not installed", async () => {
    const { system, command } = setUp();
    putPackage(system);
    const result = expectSuccess(await command(["uninstall"], { PATH: `${system}/usr/bin` }));
    expect(result.stdout).not.toContain("not installed");
    expect(advised(result)).toEqual([expect.stringMatching(/^(sudo )?apt remove nds-thumb$/)]);
  });

  it("takes neither a user's copy of the entry nor their notes for an install", async () => {
    const { home, command } = setUp();
    put(`${home}/.local`, { [ENTRY]: "edited", "lib/nds-thumb/notes": "" });
    expect(expectSuccess(await command(["uninstall"])).stdout).toMatch(/^nds-thumb is not installed in .*\n$/);
    expect(existsSync(`${home}/.local/${ENTRY}`)).toBe(true);
  });

  it("names an install that has lost its record", async () => {
    const { home, command, inPrefix } = setUp();
    expectSuccess(await command(["install", "--user"]));
    rmSync(`${home}/.local/${RECORD}`);
    expect(advised(await inPrefix("uninstall"))).toEqual([expect.stringMatching(/ uninstall --user$/)]);
  });
});

describe("a link on PATH is no second install", () => {
  const copies = {
    package: (system) => putPackage(system),
    install: (system) => putRelease("137ea68", `${system}/usr`),
    npm: (system) => symlinkSync("../lib/node_modules/nds-thumb/bin/nds-thumb", `${system}/usr/bin/nds-thumb`),
  };

  it.each([
    ["package", "bin"],
    ["package", "bin/nds-thumbnailer"],
    ["install", "bin"],
    ["npm", "bin"],
  ])("where it leads to the %s's %s", async (kind, name) => {
    const { home, system, baseEnv, command } = setUp();
    copies[kind](system);
    const linked = scratch();
    mkdirSync(dirname(`${linked}/${name}`), { recursive: true });
    symlinkSync(`${system}/usr/${name}`, `${linked}/${name}`);
    const env = { ...baseEnv, PATH: `${linked}/bin:${system}/usr/bin:${TEST_ENV.PATH}` };
    const byScript = run(home, ["sh", resolve("install.sh"), "--uninstall"], { env });
    for (const { stdout } of [await command(["uninstall"], env), byScript]) {
      expect(stdout.match(/still installed .*?\. /g)).toEqual([expect.stringMatching(/\/usr\. $/)]);
    }
  });
});

it("an install through a link to the package's programs is refused, and names none of them", async () => {
  const { system, command } = setUp();
  putPackage(system);
  symlinkSync("usr/bin", `${system}/bin`);
  expectFailure(await command(["install", "--prefix", system]), system, "holds the package");
});

describe.each(["share", "share/games/ds", "share/fish/ds"])("beside the package, an install in /usr/%s", (folder) => {
  function withPackage() {
    const place = setUp();
    putPackage(place.system);
    return { ...place, prefix: `${place.system}/usr/${folder}`, before: filesIn(place.system) };
  }

  it("is removed whole, and can be made again", async () => {
    const { system, prefix, before, command } = withPackage();
    expectSuccess(await command(["install", "--prefix", prefix]));
    expectSuccess(await command(["uninstall", "--prefix", prefix]));
    expect(filesIn(system)).toEqual(before);
    expectSuccess(await command(["install", "--prefix", prefix]));
  });
});

describe("after --prefix /usr and then the package", () => {
  const OVERWRITTEN = [
    ...["bin/nds-thumb", "bin/nds-thumbnailer", ENTRY, "share/mime/packages/nds-thumb.xml"],
    ...["share/bash-completion/completions/nds-thumb", "share/fish/vendor_completions.d/nds-thumb.fish"],
  ];

  function withBoth() {
    const place = setUp();
    const usr = `${place.system}/usr`;
    const others = filesIn(usr);
    putRelease("137ea68", usr);
    putPackage(place.system);
    const ofPackage = filesIn(`${usr}/share/nds-thumb`).map((path) => `share/nds-thumb/${path}`);
    return { ...place, usr, staying: [...others, ...OVERWRITTEN, ...ofPackage, "share/mime/mime.cache"].sort() };
  }

  it("an uninstall leaves the package's files, and an install there is refused", async () => {
    const { usr, staying, command } = withBoth();
    expectFailure(await command(["install", "--prefix", usr]), usr, /holds the package .* run: .* install\n/);
    expectSuccess(await command(["uninstall", "--prefix", usr]));
    expect(filesIn(usr)).toEqual(staying);
  });

  it.each(["damaged", "missing"])("with a %s record, no file of the package is one to delete", async (state) => {
    const { home, system, usr, command } = withBoth();
    if (state === "damaged") put(usr, { [RECORD]: "{" });
    else rmSync(`${usr}/${RECORD}`);
    const byScript = installSh(home, ["--uninstall", "--prefix", usr], {}, { NDS_THUMB_TEST_ROOT: system });
    for (const { stderr } of [await command(["uninstall", "--prefix", usr]), byScript]) {
      const named = stderr.trim().split("came with nds-thumb: ")[1].split(", ");
      expect(named).toContain(`${usr}/lib/nds-thumb`);
      expect(OVERWRITTEN.filter((path) => named.includes(`${usr}/${path}`))).toEqual([]);
    }
  });

  it("so does install.sh, also when it is run again", () => {
    const { home, system, usr, staying } = withBoth();
    const uninstall = ["sh", resolve("install.sh"), "--uninstall", "--prefix", usr];
    for (const said of ["Removed nds-thumb", "Nothing was removed"]) {
      expect(expectSuccess(run(home, uninstall, { env: { NDS_THUMB_TEST_ROOT: system } })).stdout).toContain(said);
      expect(filesIn(usr)).toEqual(staying);
    }
  });
});

describe("a first install in one place", () => {
  async function withSystemInstall() {
    const place = setUp();
    expectSuccess(await place.command(["install", "--archives", "all", "--background", "white", "--force"]));
    return { ...place, install: async (...args) => expectSuccess(await place.command(["install", ...args])).stdout };
  }

  it("takes --archives and --background from the install in use, and from then on keeps its own", async () => {
    const { home, system, install } = await withSystemInstall();
    expect(await install("--user", "--archives", "none")).toContain(
      `Kept from the install in ${system}/usr/local: --background white\n`,
    );
    expect(readEntry(`${home}/.local/${ENTRY}`).exec).toContain("white");
    expect(await install()).toContain("Kept from the last install: --archives all --background white --force\n");
    expect(await install("--prefix", "third")).toContain(`in ${home}/.local: --archives none --background white\n`);
  });

  it("takes nothing with DESTDIR", async () => {
    const { home, command } = await withSystemInstall();
    const stage = async (...args) => expectSuccess(await command(["install", ...args], { DESTDIR: home })).stdout;
    expect([await stage("--background", "black"), await stage("--prefix", "/usr")].join()).not.toContain("Kept");
  });
});

describe("of two copies, the doctor never advises removing the newer", () => {
  const noteOf = async ({ command }, env = {}) => {
    const { stdout } = await command(["doctor", "--file-manager", "caja"], env);
    return /^- .*(also installed|comes first).*$/m.exec(stdout)[0];
  };

  it.each([
    ["80f14aa", "137ea68", /1.4.0 is also installed .* To remove 1.2.0 in .* uninstall --user$/],
    ["137ea68", "80f14aa", /beside 1.4.0 in .* To remove 1.2.0 in .* uninstall --prefix .*usr.local$/],
  ])("with %s at home and %s in /usr/local", async (atHome, inSystem, advice) => {
    const place = setUp();
    putRelease(atHome, `${place.home}/.local`);
    putRelease(inSystem, `${place.system}/usr/local`);
    expect(await noteOf(place)).toMatch(advice);
  });

  it.each([
    ["1.10.0", /1.10.0 is also installed as a package .* To remove 1.2.0 in .* uninstall --user$/],
    ["1.1.0", /To remove 1.1.0 as a package .*apt remove nds-thumb$/],
  ])("with 1.2.0 at home and a package of %s", async (version, advice) => {
    const place = setUp();
    putRelease("80f14aa", `${place.home}/.local`);
    putPackage(place.system, version);
    expect(await noteOf(place)).toMatch(advice);
  });

  it("nor the only one that file managers find", async () => {
    const place = setUp();
    putRelease("80f14aa", `${place.home}/.local`);
    putRelease("137ea68", `${place.home}/opt`);
    expect(await noteOf(place, { PATH: `${place.home}/opt/bin` })).toMatch(/To upgrade, run: .* install --user$/);
  });

  it("nor a newer command that belongs to no install", async () => {
    const place = setUp();
    putRelease("80f14aa", `${place.home}/.local`);
    const PATH = putPrograms(place.home, { "nds-thumb": "echo 1.3.0" });
    expect(await noteOf(place, { PATH })).toMatch(/1.3.0.* To upgrade, run: nds-thumb install --user$/);
  });
});

it("under sudo, the doctor claims nothing about the user's PATH", () => {
  const { home, system, baseEnv } = setUp();
  putRelease("137ea68", `${home}/.local`);
  putPackage(system);
  const env = { ...baseEnv, HOME: home, PATH: putPrograms(`${system}/usr/bin`, { "nds-thumb": "" }) };
  const noteWith = (more) => checkOtherCopies(inspectDesktop("caja", null, { ...env, ...more }))[0].text;
  expect(noteWith({})).toContain("typing nds-thumb runs it instead of");
  expect(noteWith({ SUDO_UID: "1000" })).toContain("beside");
});

describe("an install ends by naming", () => {
  it("npm's older command, or a stray one, that comes first on PATH", async () => {
    const { home, command } = setUp();
    put(home, { "npm/bin/other": "", "npm/lib/node_modules/nds-thumb/bin/nds-thumb": "" });
    chmodSync(`${home}/npm/lib/node_modules/nds-thumb/bin/nds-thumb`, 0o755);
    symlinkSync("../lib/node_modules/nds-thumb/bin/nds-thumb", `${home}/npm/bin/nds-thumb`);
    expect(advised(await command(["install"], { PATH: `${home}/npm/bin` }))).toEqual([
      `npm rm -g --prefix ${home}/npm nds-thumb`,
    ]);
    const { stdout } = await command(["install"], { PATH: putPrograms(home, { "nds-thumb": "" }) });
    expect(stdout).toContain(`${home}/nds-thumb comes first on your PATH`);
  });

  it("another thumbnailer that hides it", async () => {
    const { home, command } = setUp();
    const other = "[Thumbnailer Entry]\nExec=/bin/sh\nMimeType=application/x-nintendo-ds-rom;\n";
    put(home, { ".local/share/thumbnailers/old.thumbnailer": other });
    expect(expectSuccess(await command(["install", "--file-manager", "caja"])).stdout).toMatch(
      /old.thumbnailer .* can hide nds-thumb's. To fix that, run: mv /,
    );
  });

  it.each(["caja", "pcmanfm"])("nothing, on a sound desktop with %s", async (manager) => {
    const { system, command } = setUp();
    const other = "[Thumbnailer Entry]\nExec=/bin/sh\nMimeType=application/x-nintendo-ds-rom;\n";
    put(system, { "usr/share/thumbnailers/gnome-nds.thumbnailer": other });
    const { stdout } = await command(["install", "--file-manager", manager], { PATH: `${system}/usr/local/bin` });
    expect(stdout).toMatch(
      /^Installed .*\n.* will run .*\nZipped .*: nds-thumb install --archives all\nRestart .*\nIf .*: nds-thumb doctor\n$/,
    );
  });
});
