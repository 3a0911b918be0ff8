/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { putFailureRecord } from "./support/cache.ts";
import { expectPicture } from "./support/pictures.ts";
import { buildRom } from "./support/rom-builder.ts";
import { cliWith, expectFailure, expectSuccess, run } from "./support/run.ts";
import { filesIn, put, scratch, tree } from "./support/scratch.ts";

const ENTRY = "share/thumbnailers/nds-icon-thumbnailer.thumbnailer";
const RECORD = "lib/nds-thumb/install.json";

function setUp() {
  const [home, copy] = [scratch(), scratch()];
  const filter = (path) => !/nds-thumbnailer$|standalone|release/.test(path);
  for (const name of ["bin", "dist", "data"]) cpSync(name, `${copy}/${name}`, { recursive: true, filter });
  const prefix = `${home}/my prefix`;
  mkdirSync(`${prefix}/lib`, { recursive: true });
  const command = (args, env = {}, node = [process.execPath]) =>
    run(home, [...node, `${copy}/dist/nds-thumb.cjs`, ...args], { env: { PATH: copy, ...env } });
  const inPrefix = (action, ...rest) => command([action, "--prefix", prefix], ...rest);
  return { home, copy, prefix, command, inPrefix };
}

it("installs under a path with spaces, depends on no checkout, and uninstalls itself", () => {
  const { home, copy, prefix, inPrefix } = setUp();
  expect(expectSuccess(inPrefix("install")).stdout).toContain("it drew the sample ROM correctly");
  const installed = tree(prefix);
  expectSuccess(inPrefix("install"));
  expect(tree(prefix)).toEqual(installed);
  expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).toContain(
    `"${prefix}/lib/nds-thumb/dist/nds-thumb.cjs" -s %s %i %o\n`,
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
    expectSuccess(command(["uninstall", "--user"], env));
    expect(tree(home)).toEqual(before);
  });

  it("under Nautilus leaves the entry out unless forced, says why, and points to cache", () => {
    const { home, command } = setUp();
    const install = (...more) =>
      expectSuccess(command(["install", "--user", ...more], { XDG_CURRENT_DESKTOP: "ubuntu:GNOME" }));
    install("--force");
    expect(existsSync(`${home}/.local/${ENTRY}`)).toBe(true);
    expect(install().stdout).toMatch(/sees only \/usr[^]*left out[^]*nds-thumb cache FOLDER/);
    expect([ENTRY, "bin/nds-thumb"].map((path) => existsSync(`${home}/.local/${path}`))).toEqual([false, true]);
  });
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

  it("leaves no entry if it fails on the sample", () => {
    const { copy, prefix, inPrefix } = setUp();
    expectSuccess(inPrefix("install"));
    put(copy, { "dist/nds-thumbnailer": elfLikeNode() });
    expectFailure(inPrefix("install"), `${prefix}/bin/nds-thumbnailer`, "not registered");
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
    expect(expectSuccess(inPrefix("uninstall")).stderr.match(/left alone/g)).toHaveLength(4);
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

describe("broken off after each change in turn", () => {
  it.each([
    { before: [], broken: "install", after: ["uninstall"] },
    { before: [], broken: "install", after: ["install", "uninstall"] },
    { before: ["install"], broken: "uninstall", after: ["uninstall"] },
  ])("$broken, then $after, ends clean", { timeout: 600_000 }, ({ before, broken, after }) => {
    const { prefix, inPrefix } = setUp();
    const node = cliWith("break-off.cjs").slice(0, -1);
    let step = 1;
    for (; ; step++) {
      for (const action of before) expectSuccess(inPrefix(action));
      if (inPrefix(broken, { STEP: String(step) }, node).status !== "SIGKILL") break;
      for (const action of after) expectSuccess(inPrefix(action));
      expect(tree(prefix), `after step ${step}`).toEqual(["lib/"]);
    }
    expect(step).toBeGreaterThan(30);
  });
});
