/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { readEntry } from "../../src/freedesktop/thumbnailer-entry.ts";
import * as assets from "../../src/install/assets.ts";
import { listBackends } from "../../src/install/backends.ts";
import { prefixTarget } from "../../src/install/target.ts";
import { pngWith } from "../support/cache.ts";
import { call } from "../support/call.ts";
import { ENTRY, putSystemNode, setUp } from "../support/installer.ts";
import { expectPicture } from "../support/pictures.ts";
import { expectFailure, expectSuccess, run, TEST_ENV } from "../support/run.ts";
import { filesIn, put, putPrograms, scratch } from "../support/scratch.ts";

it.each([
  ["GNOME", /white background.*--background none/, /does not know/],
  ["COSMIC", /will run nds-thumb on [^]*Restart COSMIC Files/, /checkerboard|does not know/],
  ["Pantheon", /will run nds-thumb on [^]*does not know your file manager/, /checkerboard/],
])("with Nautilus installed, under %s it says %s", async (XDG_CURRENT_DESKTOP, said, unsaid) => {
  const { copy, command } = setUp({ realTrials: true });
  putPrograms(copy, XDG_CURRENT_DESKTOP === "COSMIC" ? { nautilus: "", "cosmic-files": "" } : { nautilus: "" });
  const options = XDG_CURRENT_DESKTOP === "GNOME" ? ["--force"] : [];
  const { stdout } = expectSuccess(
    await command(["install", "--user", ...options], { XDG_CURRENT_DESKTOP, XDG_DATA_DIRS: copy }),
  );
  expect(stdout).toMatch(said);
  expect(stdout).not.toMatch(unsaid);
});

describe("the native program", () => {
  const elfLikeNode = () => readFileSync(process.execPath).subarray(0, 64);

  it("is never registered if it is for another processor", async () => {
    const { copy, prefix, inPrefix } = setUp({ realTrials: true });
    put(copy, { "dist/nds-thumbnailer": elfLikeNode().fill(0x2b, 0x12, 0x13) });
    expect(expectSuccess(await inPrefix("install")).stdout).toContain("without the fast program for this machine");
    expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).not.toContain("bin/nds-thumbnailer");
  });

  it("gives way to the next best if it fails on the sample", async () => {
    const { copy, prefix, inPrefix } = setUp({ realTrials: true });
    put(copy, { "dist/nds-thumbnailer": elfLikeNode() });
    expect(expectSuccess(await inPrefix("install")).stdout).toMatch(
      /failed with the native nds-thumbnailer .* will run nds-thumb on /,
    );
    expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).not.toContain("bin/nds-thumbnailer");
  });
});

describe("with no native program", () => {
  it.each([
    ["the system's Node is preferred", "v18.19.0", true],
    ["the installer's own Node is taken, with a caution, if the system's is too old", "v18.18.2", false],
  ])("%s", async (_, version, isSystems) => {
    const { system, prefix, inPrefix } = setUp({ realTrials: true });
    const node = putSystemNode(system, version);
    const { stdout } = expectSuccess(await inPrefix("install"));
    expect(readEntry(`${prefix}/${ENTRY}`).exec[0]).toBe(isSystems ? node : process.execPath);
    expect(stdout.includes("If you remove that Node")).toBe(!isSystems);
  });

  /** `words` are those of an entry, after its program. */
  async function expectReplacesThumbnail(words) {
    const folder = scratch({ "a.nds": buildRom(), "old.png": pngWith([]) });
    const codes = { "%s": "32", "%i": "a.nds", "%o": "old.png" };
    const args = words.map((word) => codes[word] ?? word);
    expectSuccess(await call(folder, args));
    expectPicture(`${folder}/old.png`);
  }

  it("the entry replaces another program's thumbnail", async () => {
    const { system, prefix, inPrefix } = setUp();
    expectSuccess(await inPrefix("install"));
    const [node, , ...words] = readEntry(`${prefix}/${ENTRY}`).exec;
    expect(node).toBe(`${system}/usr/bin/node`);
    await expectReplacesThumbnail(words);
  });

  it("so does the standalone executable's entry", async () => {
    const pretence = vi.spyOn(assets, "IS_STANDALONE", "get").mockReturnValue(true);
    onTestFinished(() => pretence.mockRestore());
    const prefix = scratch();
    const [{ exec }] = listBackends(prefixTarget(prefix, TEST_ENV), {}, TEST_ENV);
    const [program, ...words] = exec;
    expect(program).toBe(`${prefix}/bin/nds-thumb`);
    await expectReplacesThumbnail(words);
  });
});

describe("where no program works", () => {
  it("no entry is left", async () => {
    const { copy, prefix, inPrefix } = setUp({ realTrials: true });
    expectSuccess(await inPrefix("install"));
    const bundle = readFileSync(`${copy}/dist/nds-thumb.cjs`, "utf8");
    put(copy, { "dist/nds-thumb.cjs": `if (process.argv.includes("--no-tools")) process.exit(3);\n${bundle}` });
    expectFailure(await inPrefix("install"), prefix, "not registered");
    expect(existsSync(`${prefix}/${ENTRY}`)).toBe(false);
  });
});

it.each([
  ["from the start", "/^/"],
  ["only once the files are in place", "/my prefix/"],
])("where the temporary folder is full %s, an install stops and keeps the entry", async (_, afterWriting) => {
  const { home, system, prefix, inPrefix, commandWith } = setUp();
  expectSuccess(await inPrefix("install"));
  const entry = readFileSync(`${prefix}/${ENTRY}`, "utf8");
  // test/desktop/install.test.ts fills a real one.
  putPrograms(`${system}/usr/bin`, { node: `[ "$1" = --version ] && echo ${process.version}` });
  put(home, {
    "full.cjs": `const fs = require("fs"), write = fs.writeFileSync;
      let isFull = false;
      fs.writeFileSync = (path, ...rest) => {
        isFull ||= ${afterWriting}.test(path);
        write(isFull && path.endsWith("out.png") ? "/dev/full" : path, ...rest);
      };`,
  });
  const result = commandWith(`${home}/full.cjs`, ["install", "--prefix", prefix, "--archives", "none"]);
  expectFailure(result, tmpdir(), "no space left");
  expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).toBe(entry);
});

describe("under a file manager with a sandbox", () => {
  const env = (place) => ({ XDG_CURRENT_DESKTOP: "GNOME", XDG_DATA_DIRS: place.copy });

  it("a user gets the script, which serves only zip and gzip", async () => {
    const place = setUp({ realTrials: true });
    putSystemNode(place.system);
    const options = ["--archives", "all", "--background", "white"];
    const { stdout } = expectSuccess(await place.command(["install", "--user", ...options], env(place)));
    const { exec, types } = readEntry(`${place.home}/.local/${ENTRY}`);
    expect(exec.slice(-5).join(" ")).toBe("%s %i %o --background white");
    expect(types).toHaveLength(5);
    expect(stdout).toMatch(/script, on .*\n.*could not be tried.*\n.*only zip and gzip/);
    expect(stdout).not.toContain("checkerboard");
  });

  it("an install of the script does not offer 7z and rar", async () => {
    const place = setUp({ realTrials: true });
    putSystemNode(place.system);
    const { stdout } = expectSuccess(await place.command(["install", "--user"], env(place)));
    expect(stdout).toContain("a slower script");
    expect(stdout).not.toContain("--archives all");
  });

  it("a user gets no thumbnailer if the system has nothing to run the script", async () => {
    const place = setUp({ realTrials: true });
    expect(expectSuccess(await place.command(["install", "--user"], env(place))).stdout).toContain(
      "will not draw ROM icons",
    );
    expect(existsSync(`${place.home}/.local/${ENTRY}`)).toBe(false);
  });

  it("nothing is registered if all fails in the sandbox, and the installer says what to do", async () => {
    const place = setUp({ realTrials: true });
    putSystemNode(place.system);
    expectSuccess(await place.command(["install", "--user", "--force"], env(place)));
    putPrograms(place.copy, { bwrap: 'for last; do :; done; [ "$last" = true ]' });
    const { stdout } = expectSuccess(
      await place.command(["install", "--user", "--file-manager", "nautilus"], env(place)),
    );
    expect(stdout).toMatch(/failed with a slower script.*will not draw ROM icons[^]* cache FOLDER\n$/);
    expect(stdout).not.toContain("To fix that");
    expect(existsSync(`${place.home}/.local/${ENTRY}`)).toBe(false);
    expect(readFileSync(`${place.home}/.local/lib/nds-thumb/install.json`, "utf8")).not.toContain(ENTRY);
  });

  it("a Nemo that does not tell its version gets the script, which serves every version", async () => {
    const { system, copy, command } = setUp({ realTrials: true });
    putSystemNode(system);
    putPrograms(copy, { nemo: "exit 1", bwrap: "exit 1" });
    const { stdout } = expectSuccess(await command(["install", "--user", "--file-manager", "nemo"]));
    expect(stdout).toMatch(/Nemo may be unable .* a slower script/);
  });

  it("is tried in vain, and then done without, where the file manager is only a guess", async () => {
    const { system, copy, command } = setUp({ realTrials: true });
    putSystemNode(system);
    putPrograms(copy, { nautilus: "", caja: "", bwrap: 'for last; do :; done; [ "$last" = true ]' });
    expect(expectSuccess(await command(["install", "--user"])).stdout).toMatch(/will run nds-thumb on /);
  });
});

it("promises no icons for zips that it leaves to another thumbnailer", async () => {
  const { system, command } = setUp();
  const other = "[Thumbnailer Entry]\nExec=/bin/sh\nMimeType=application/zip;\n";
  put(system, { "usr/share/thumbnailers/comics.thumbnailer": other });
  const { stdout } = expectSuccess(await command(["install"]));
  expect(stdout).toMatch(/\.zip files are left to another program[^]*\nFor icons of ROMs in 7z and rar, run: /);
  expect(stdout).not.toContain("Zipped");
});

describe("--archives all", () => {
  const install = ["install", "--archives", "all", "--file-manager", "caja"];

  it.each([
    ["apt", /To fix that, run: (sudo )?apt install libarchive-tools && \S+ install\n/],
    ["dnf", /To fix that, run: (sudo )?dnf install bsdtar bsdcat && \S+ install\n/],
    ["rpm-ostree", /To fix that, run: (sudo )?rpm-ostree install bsdtar bsdcat && \S+ install\n/],
    ["zypper", /To fix that, run: (sudo )?zypper install bsdtar && \S+ install\n/],
    ["emerge", /package libarchive-tools and install nds-thumb again\.\n/],
  ])("with no tool and %s, names the package, and says to install again", async (packageManager, advice) => {
    const { copy, command } = setUp();
    putPrograms(copy, { [packageManager]: "" });
    expect(expectSuccess(await command(install)).stdout).toMatch(advice);
    const { status, stdout } = await command(["doctor"]);
    expect(stdout).toMatch(/get no icons until you add the package \S+( with bsdcat)? and install nds-thumb again/);
    expect(status).toBe(1);
  });

  it("with 7-Zip alone, names the package for rar in a note", async () => {
    const { copy, command } = setUp();
    putPrograms(copy, { "7z": "", apt: "" });
    const note = /ROMs in rar archives may get no icons .* run: (sudo )?apt install libarchive-tools && .* install\n/;
    expect(expectSuccess(await command(install)).stdout).toMatch(note);
    expect(expectSuccess(await command(["doctor"])).stdout.split("Notes:")[1]).toMatch(note);
  });

  it("is content with bsdtar", async () => {
    const { copy, command } = setUp();
    putPrograms(copy, { bsdtar: "" });
    expect(expectSuccess(await command(install)).stdout).not.toContain("package");
    expectSuccess(await command(["doctor"]));
  });
});

it("says only what is missing from PATH and XDG_DATA_DIRS, and refreshes the MIME database", async () => {
  const { copy, prefix, inPrefix } = setUp({ realTrials: true });
  expect(await inPrefix("install")).toMatchObject({
    stdout: expect.stringMatching(
      /add .* to your PATH.[^]*XDG_DATA_DIRS does not list it[^]*run: '.*bin\/nds-thumb' doctor/,
    ),
    stderr: expect.stringContaining("warning: update-mime-database is missing"),
  });
  putPrograms(copy, { "update-mime-database": 'touch "$1/refreshed"' });
  const { stdout, stderr } = await inPrefix("install", {
    PATH: `${copy}:${prefix}/bin`,
    XDG_DATA_DIRS: `${prefix}/share`,
  });
  expect(stdout).not.toMatch(/PATH|XDG_DATA_DIRS/);
  expect(stderr).toBe("");
  expect(existsSync(`${prefix}/share/mime/refreshed`)).toBe(true);
});

it("leaves alone the link that npm put in the same prefix", async () => {
  const { prefix, inPrefix } = setUp({ realTrials: true });
  symlinkSync("../lib/node_modules/nds-thumb/bin/nds-thumb", `${put(prefix, { "bin/other": "" })}/bin/nds-thumb`);
  for (const action of ["install", "uninstall"]) expectSuccess(await inPrefix(action));
  expect(filesIn(prefix)).toEqual(["bin/nds-thumb", "bin/other"]);
  expect((await inPrefix("uninstall")).stdout).toMatch(/^There is nothing to remove .*\n.* by npm .* npm rm -g /);
});

it("without update-mime-database, gives a command that gets it and refreshes the MIME database", async () => {
  const { home, copy, prefix, inPrefix } = setUp();
  putPrograms(home, { updater: 'touch "$1/refreshed"' });
  putPrograms(copy, { sudo: `PATH=${copy}; "$@"`, apt: `cp ${home}/updater ${copy}/update-mime-database` });
  const { stderr } = expectSuccess(await inPrefix("install"));
  expectSuccess(run(home, ["/bin/sh", "-c", stderr.split("run: ")[1]], { env: { PATH: copy } }));
  expect(existsSync(`${prefix}/share/mime/refreshed`)).toBe(true);
});
