/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { randomBytes } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import manifest from "../package.json" with { type: "json" };
import { readEntry } from "../src/freedesktop/thumbnailer-entry.ts";
import { putFailureRecord, putOthersThumbnail } from "./support/cache.ts";
import { ENTRY, RECORD, setUp } from "./support/installer.ts";
import { expectPicture } from "./support/pictures.ts";
import { buildHeader, buildRom, expectedRgba, pattern } from "./support/rom-builder.ts";
import { CLI, expectFailure, expectSuccess, run, unprivileged } from "./support/run.ts";
import { buildZip } from "./support/zip-builder.ts";
import { filesIn, put, scratch, tree } from "./support/scratch.ts";

it("installs under a path with spaces, depends on no checkout, and uninstalls itself", () => {
  const { home, copy, prefix, inPrefix } = setUp();
  expect(expectSuccess(inPrefix("install")).stdout).toContain("It drew the sample ROM correctly");
  const installed = tree(prefix);
  expectSuccess(inPrefix("install"));
  expect(tree(prefix)).toEqual(installed);
  expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).toContain(
    `"${prefix}/lib/nds-thumb/dist/nds-thumb.cjs" --no-tools -s %s %i %o\n`,
  );

  rmSync(copy, { recursive: true });
  expectPicture(expectSuccess(run(home, [`${prefix}/bin/nds-thumb`, "-", "-"], { input: buildRom() })).bytes);
  expectSuccess(run(home, [`${prefix}/bin/nds-thumb`, "uninstall"]));
  expect(tree(prefix)).toEqual(["lib/"]);
});

it("stages in DESTDIR, with entries that name the final paths", () => {
  const { home, command } = setUp();
  const env = { DESTDIR: `${home}/stage` };
  const record = putFailureRecord(home, "/roms/a.nds");
  expectSuccess(command(["install", "--prefix", "/opt/nds"], env));
  for (const path of [ENTRY, RECORD, "bin/nds-thumb"]) {
    expect(readFileSync(`${home}/stage/opt/nds/${path}`, "utf8")).not.toContain("stage");
  }
  expect(existsSync(record)).toBe(true);
  expectSuccess(command(["uninstall", "--prefix", "/opt/nds"], env));
  expect(tree(`${home}/stage`)).toEqual([]);
});

describe("--user", () => {
  it("goes by XDG_DATA_HOME, and leaves no folder behind", () => {
    const { home, command } = setUp();
    const before = tree(home);
    const env = { XDG_DATA_HOME: `${home}/data`, XDG_CURRENT_DESKTOP: "X-Cinnamon" };
    expect(expectSuccess(command(["install", "--user"], env)).stdout).toMatch(/Restart Nemo.*\n.*over 1 MiB/);
    expect(filesIn(`${home}/data/thumbnailers`)).toHaveLength(1);
    expect(statSync(`${home}/data`).mode & 0o777).toBe(0o700);
    expectSuccess(command(["uninstall", "--user"]));
    expect(tree(home)).toEqual(before);
  });

  it("removes what it put in an earlier data folder", () => {
    const { home, command } = setUp();
    expectSuccess(command(["install", "--user"], { XDG_DATA_HOME: `${home}/data` }));
    expectSuccess(command(["install", "--user"]));
    expect([existsSync(`${home}/data`), existsSync(`${home}/.local/${ENTRY}`)]).toEqual([false, true]);
  });

  it("uses the desktop's folders in the terminal of a snap, as every command does", () => {
    const { home, command } = setUp();
    const snap = `${home}/snap/code/174`;
    const env = { XDG_DATA_HOME: `${snap}/.local/share`, XDG_CACHE_HOME: `${home}/snap/code/common/.cache` };
    put(home, { "a.nds": buildRom() });
    for (const args of [["install", "--user"], ["cache", "a.nds"], ["doctor"]]) expectSuccess(command(args, env));
    expect(["snap", `.local/${ENTRY}`, ".cache"].map((path) => existsSync(`${home}/${path}`))).toEqual([
      false,
      true,
      true,
    ]);
  });

  it("is where a plain install goes with no sudo, and says so", () => {
    const home = scratch();
    const { stdout } = expectSuccess(unprivileged(home, CLI, ["install"], { PATH: home }));
    expect(stdout).toContain(
      "/usr/local needs root, and there is no sudo or doas, so nds-thumb is installed for you alone",
    );
    expect(existsSync(`${home}/.local/${ENTRY}`)).toBe(true);
  });

  it("gives advice for the file manager in use, and no other", () => {
    const { copy, command } = setUp();
    writeFileSync(`${copy}/nemo`, "", { mode: 0o755 });
    expect(command(["install", "--user"], { XDG_CURRENT_DESKTOP: "MATE" }).stdout).not.toContain("Nemo");
  });
});

describe("--archives", () => {
  const entryOf = (prefix) => readEntry(`${prefix}/${ENTRY}`);
  const install = ({ command, prefix }, ...options) =>
    expectSuccess(command(["install", "--prefix", prefix, ...options])).stdout;

  it.each([
    [["--archives", "none"], [], false],
    [[], ["application/zip", "application/gzip"], false],
    [
      ["--archives", "all"],
      expect.arrayContaining(["application/zip", "application/x-7z-compressed", "application/vnd.rar"]),
      true,
    ],
  ])("%j takes its types, and only all may start a tool", (options, types, usesTools) => {
    const place = setUp();
    expect(install(place, ...options).includes("install with --archives all")).toBe(options.length === 0);
    const entry = entryOf(place.prefix);
    expect([entry.types.slice(3), !entry.exec.includes("--no-tools")]).toEqual([types, usesTools]);
  });

  it("leaves a type to another thumbnailer that is installed, and says so", () => {
    const place = setUp();
    const other = (program, type) => `[Thumbnailer Entry]\nExec=${program} %i %o\nMimeType=${type};\n`;
    put(`${place.home}/.local/share/thumbnailers`, {
      "comics.thumbnailer": other("/bin/sh", "application/zip"),
      "gone.thumbnailer": other("/no/such/program", "application/gzip"),
    });
    expect(install(place)).toMatch(/application\/zip is left to .*comics.thumbnailer/);
    expect(entryOf(place.prefix).types.slice(3)).toEqual(["application/gzip"]);
  });

  it("clears the failure records of the types that it takes or gives up", () => {
    const place = setUp();
    const clearedBy = (change) => {
      const names = ["a.nds", "a.zip", "a.gz", "a.7z", "a.tar.gz", "a.docx"];
      const records = names.map((name) => putFailureRecord(place.home, `/${name}`));
      change();
      return names.filter((_, index) => !existsSync(records[index])).join(" ");
    };
    const everything = "a.nds a.zip a.gz a.7z a.tar.gz";
    expect(clearedBy(() => install(place, "--archives", "none"))).toBe("a.nds");
    expect(clearedBy(() => install(place, "--archives", "all"))).toBe(everything);
    expect(clearedBy(() => install(place, "--archives", "zip"))).toBe(everything);
    expect(clearedBy(() => place.inPrefix("uninstall"))).toBe("a.nds a.zip a.gz");
  });
});

it("removes the thumbnails of ROMs that another program made, and no others", () => {
  const { home, inPrefix } = setUp();
  put(home, {
    "blurry.nds": buildRom(),
    "ours.nds": buildRom(),
    "bare.nds": buildHeader({ bannerOffset: 0 }),
    "a.jpg": "",
  });
  const sharp = PNG.sync.write({ width: 256, height: 256, data: expectedRgba(pattern(), 256) });
  const blurry = PNG.sync.write({ width: 256, height: 256, data: randomBytes(4 * 256 * 256) });
  const entries = [
    ["blurry.nds", blurry, false],
    ["unplugged.nds", blurry, false],
    ["ours.nds", sharp, true],
    ["ours-unplugged.nds", sharp, true],
    ["bare.nds", blurry, true],
    ["a.jpg", blurry, true],
  ];
  const paths = entries.map(([name, png]) => putOthersThumbnail(home, "large", `${home}/${name}`, png));
  expect(expectSuccess(inPrefix("install")).stdout).toContain("Removed 2 ROM thumbnails that another program made");
  expect(paths.map(existsSync)).toEqual(entries.map(([, , stays]) => stays));
});

describe("a file that no record lists", () => {
  const launcher = readFileSync("data/launcher.sh");

  it.each([
    ["bin/nds-thumb", "someone's own"],
    [ENTRY, "someone's own"],
    ["lib/nds-thumb/data/launcher.sh", launcher],
  ])("%s is neither overwritten nor removed, though our folder is there", (path, content) => {
    const { prefix, inPrefix } = setUp();
    put(prefix, { [path]: content, "lib/nds-thumb/other": "" });
    const before = tree(prefix);
    expectFailure(inPrefix("install"), `${prefix}/${path}`, /not overwritten.*Move it away/);
    inPrefix("uninstall");
    expect([tree(prefix), readFileSync(`${prefix}/${path}`)]).toEqual([before, Buffer.from(content)]);
  });

  it.each([
    ["gone", (path) => rmSync(path)],
    ["damaged", (path) => writeFileSync(path, readFileSync(path).subarray(0, 400))],
  ])("is named when the record is %s, and deleting what is named is enough", (_, spoil) => {
    const { prefix, inPrefix } = setUp();
    expectSuccess(inPrefix("install"));
    spoil(`${prefix}/${RECORD}`);
    expectFailure(inPrefix("uninstall"), `${prefix}/${RECORD}`, `${prefix}/${ENTRY}`);
    const { status, stderr } = inPrefix("install");
    const named = Array.from(stderr.matchAll(/^nds-thumb: (.*): not overwritten/gm), ([, path]) => path);
    expect([status, named.sort()]).toEqual([1, filesIn(prefix).map((path) => `${prefix}/${path}`)]);
    for (const path of named) rmSync(path);
    expectSuccess(inPrefix("install"));
  });
});

describe("--background", () => {
  it("goes in the entry and is remembered, and cache follows it unless told otherwise", () => {
    const { home, command } = setUp();
    put(home, { "a.nds": buildRom() });
    expectSuccess(command(["install", "--user", "--background", "#12AB9F"]));
    expect(command(["install", "--user"]).stdout).toContain("Kept from the last install: --background '#12ab9f'\n");
    expect(readFileSync(`${home}/.local/${ENTRY}`, "utf8")).toContain(' --background "#12ab9f" -s %s %i %o\n');
    for (const [options, background] of [
      [[], "12ab9f"],
      [["--background", "none"], undefined],
      [[], "12ab9f"],
    ]) {
      expect(command(["cache", "-s", "128", "a.nds", ...options]).stdout).toBe("1 cached\n");
      expectPicture(`${home}/.cache/${filesIn(`${home}/.cache`)}`, { ...pattern(), background }, 128);
    }
  });

  it("removes the thumbnails of ROMs, zipped ones too, only when it changes", async () => {
    const { home, command } = setUp();
    put(home, {
      "a.nds": buildRom(),
      "b.zip": await buildZip({ "b.nds": buildRom() }),
      "c.zip": await buildZip({ c: "" }),
    });
    const white = PNG.sync.write({ width: 32, height: 32, data: expectedRgba({ ...pattern(), background: "ffffff" }) });
    const leftAfter = (background) => {
      const names = ["a.nds", "b.zip", "c.zip", "unplugged.7z", "d.jpg"];
      const paths = names.map((name) => putOthersThumbnail(home, "large", `${home}/${name}`, white));
      expectSuccess(command(["install", "--user", "--background", background]));
      return names.filter((_, index) => existsSync(paths[index])).join(" ");
    };
    expect(["white", "#ffffff", "none"].map(leftAfter)).toEqual([
      "c.zip d.jpg",
      "a.nds b.zip c.zip unplugged.7z d.jpg",
      "c.zip d.jpg",
    ]);
  });
});

it.each([
  ["GNOME", /checkerboard.*--background white/, /does not know/],
  ["COSMIC", /will run nds-thumb on [^]*Restart COSMIC Files/, /checkerboard|does not know/],
  ["Pantheon", /will run nds-thumb on [^]*does not know your file manager/, /checkerboard/],
])("with Nautilus installed, under %s it says %s", (XDG_CURRENT_DESKTOP, said, unsaid) => {
  const { copy, command } = setUp();
  writeFileSync(`${copy}/nautilus`, "", { mode: 0o755 });
  const options = XDG_CURRENT_DESKTOP === "GNOME" ? ["--force"] : [];
  const { stdout } = expectSuccess(
    command(["install", "--user", ...options], { XDG_CURRENT_DESKTOP, XDG_DATA_DIRS: copy }),
  );
  expect(stdout).toMatch(said);
  expect(stdout).not.toMatch(unsaid);
});

it("remembers the choices until others are given, and says which version it replaces", () => {
  const { prefix, command } = setUp();
  const install = (...options) => expectSuccess(command(["install", "--prefix", prefix, ...options])).stdout;
  expect(install("--archives", "all", "--force")).not.toMatch(/Kept|in place of/);
  expect(install()).toContain(
    `, in place of ${manifest.version}.\nKept from the last install: --archives all --force\n`,
  );
  expect(readEntry(`${prefix}/${ENTRY}`).types).toContain("application/vnd.rar");
  expect(install("--file-manager", "caja")).toContain("Kept from the last install: --archives all\n");
  expect(install("--archives", "zip")).toContain("Kept from the last install: --file-manager caja\n");
  expect(readEntry(`${prefix}/${ENTRY}`).types).not.toContain("application/vnd.rar");
});

it.each(["install", "uninstall"])("%s refuses an empty prefix", (action) => {
  const { home, command } = setUp();
  const before = tree(home);
  expect([command([action, "--prefix", ""]).status, tree(home)]).toEqual([2, before]);
});

it("an uninstall names what it cannot remove, exits 1, and can be run again", () => {
  const home = scratch();
  const command = (action) => unprivileged(home, CLI, [action, "--user"], { PATH: home });
  expectSuccess(command("install"));
  chmodSync(`${home}/.local/share/man/man1`, 0o500);
  const stuck = command("uninstall");
  expect(stuck).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("nds-thumb.1: not removed: Permission denied"),
  });
  expect(existsSync(`${home}/.local/bin/nds-thumb`)).toBe(true);
  chmodSync(`${home}/.local/share/man/man1`, 0o700);
  expect([expectSuccess(command("uninstall")).stdout, tree(home)]).toEqual([
    `Removed nds-thumb from ${home}/.local.\n`,
    [],
  ]);
});

describe("a MIME database", () => {
  const DATABASE = ["share/mime/mime.cache", "share/mime/globs2"];

  it.each([
    ["goes if it was made for us", {}, {}, false],
    ["stays if another package has come to use it", {}, { "share/mime/packages/other.xml": "" }, true],
    ["stays if it was there before", { "share/mime/mime.cache": "" }, {}, true],
  ])("%s", (_, before, after, stays) => {
    const { prefix, inPrefix } = setUp();
    put(prefix, before);
    expectSuccess(inPrefix("install"));
    put(prefix, { ...after, ...Object.fromEntries(DATABASE.map((path) => [path, ""])) });
    expectSuccess(inPrefix("uninstall"));
    expect(DATABASE.map((path) => existsSync(`${prefix}/${path}`))).toEqual([stays, stays]);
  });
});

it("removes the user's own entry only for a new one that the desktop will find, and only if it is ours", () => {
  const { home, prefix, command, inPrefix } = setUp();
  const [own, searched] = [`${home}/.local/${ENTRY}`, { XDG_DATA_DIRS: `${prefix}/share` }];
  expectSuccess(command(["install", "--user"]));
  const content = readFileSync(own);
  expectSuccess(inPrefix("install"));
  expect(existsSync(own)).toBe(true);
  expect(expectSuccess(inPrefix("install", searched)).stdout).toContain(`Removed your own ${own}`);
  expectSuccess(command(["uninstall", "--user"]));
  put("", { [own]: content });
  expectSuccess(inPrefix("install", searched));
  expect(existsSync(own)).toBe(true);
});

it("removes the failure records of ROMs, and no others", () => {
  const { home, inPrefix } = setUp();
  put(home, { "game.srl": buildRom(), "ca.srl": "01\n" });
  const kept = {
    "a.nds": false,
    "B.DSI": false,
    "c.ds.gba": false,
    "game.srl": false,
    "ca.srl": true,
    "nds.mp4": true,
  };
  const records = Object.keys(kept).map((name) => putFailureRecord(home, `${home}/${name}`));
  expect(expectSuccess(inPrefix("install")).stdout).toContain("Removed 4 cached failure records");
  expect(records.map(existsSync)).toEqual(Object.values(kept));
});

describe("the native program", () => {
  const elfLikeNode = () => readFileSync(process.execPath).subarray(0, 64);

  it("is never registered if it is for another processor", () => {
    const { copy, prefix, inPrefix } = setUp();
    put(copy, { "dist/nds-thumbnailer": elfLikeNode().fill(0x2b, 0x12, 0x13) });
    expect(expectSuccess(inPrefix("install")).stdout).toContain("no native program for this machine");
    expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).not.toContain("bin/nds-thumbnailer");
  });

  it("gives way to the next best if it fails on the sample", () => {
    const { copy, prefix, inPrefix } = setUp();
    put(copy, { "dist/nds-thumbnailer": elfLikeNode() });
    expect(expectSuccess(inPrefix("install")).stdout).toMatch(
      /will run nds-thumb on .*nds-thumbnailer fails on the sample/,
    );
    expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).not.toContain("bin/nds-thumbnailer");
  });
});

describe("where no program works", () => {
  it("no entry is left", () => {
    const { copy, prefix, inPrefix } = setUp();
    expectSuccess(inPrefix("install"));
    const bundle = readFileSync(`${copy}/dist/nds-thumb.cjs`, "utf8");
    put(copy, { "dist/nds-thumb.cjs": `if (process.argv.includes("--no-tools")) process.exit(3);\n${bundle}` });
    expectFailure(inPrefix("install"), prefix, "not registered");
    expect(existsSync(`${prefix}/${ENTRY}`)).toBe(false);
  });
});

describe("the install record", () => {
  /** Version 1, as released. Every later release must keep passing with this very text. */
  function olderInstall(prefix, files = [], folders = []) {
    const paths = (names) => JSON.stringify(names.map((name) => (name.startsWith("/") ? name : `${prefix}/${name}`)));
    put(prefix, {
      "old/gone.txt": "",
      "bin/nds-thumb": "",
      "bin/neighbour": "",
      [RECORD]: `{"version": 1, "files": ${paths(["old/gone.txt", "bin/nds-thumb", ...files])},
        "folders": ${paths(["old", "bin", "lib/nds-thumb", ...folders])}, "ownsMimeDatabase": false}`,
    });
  }

  it.each([[["uninstall"]], [["install", "uninstall"]]])("of version 1 is honoured exactly by %j", (actions) => {
    const { prefix, inPrefix } = setUp();
    olderInstall(prefix);
    for (const action of actions) expectSuccess(inPrefix(action));
    expect(tree(prefix)).toEqual(["bin/", "bin/neighbour", "lib/"]);
  });

  it("cannot have anything outside the prefix deleted", () => {
    const { home, prefix, inPrefix } = setUp();
    put(home, { "outside/a": "", "outside/b": "", "outside/c": "", "my prefix2/d": "" });
    mkdirSync(`${home}/empty`);
    symlinkSync(`${home}/outside`, `${prefix}/link`);
    olderInstall(prefix, [`${home}/outside/a`, "../outside/b", "link/c", `${prefix}2/d`], [`${home}/empty`]);
    const { status, stderr } = inPrefix("uninstall");
    expect([status, stderr.match(/left alone/g).length]).toEqual([1, 4]);
    expect(tree(home)).toEqual(
      expect.arrayContaining(["empty/", "outside/a", "outside/b", "outside/c", "my prefix2/d"]),
    );
  });

  it.each([
    ['{"version": 2}', "written by a later nds-thumb"],
    ['{"version": 1, "files": [1]', "damaged"],
  ])("%s is refused, and nothing is removed", (text, cause) => {
    const { prefix, inPrefix } = setUp();
    olderInstall(prefix);
    writeFileSync(`${prefix}/${RECORD}`, text);
    const before = tree(prefix);
    expectFailure(inPrefix("uninstall"), `${prefix}/${RECORD}`, cause);
    expect(tree(prefix)).toEqual(before);
  });
});
