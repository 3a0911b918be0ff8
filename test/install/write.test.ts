/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readEntry } from "../../src/freedesktop/thumbnailer-entry.ts";
import { putFailureRecord } from "../support/cache.ts";
import { ENTRY, RECORD, setUp } from "../support/installer.ts";
import { expectPicture } from "../support/pictures.ts";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { CLI, expectSuccess, run, unprivileged } from "../support/run.ts";
import { filesIn, put, putPrograms, scratch, tree } from "../support/scratch.ts";

it("installs under a path with spaces, depends on no checkout, and uninstalls itself", async () => {
  const { home, copy, prefix, inPrefix } = setUp({ realTrials: true });
  expectSuccess(await inPrefix("install"));
  const installed = tree(prefix);
  expectSuccess(await inPrefix("install"));
  expect(tree(prefix)).toEqual(installed);
  expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).toContain(
    `"${prefix}/lib/nds-thumb/dist/nds-thumb.cjs" --force --no-tools -s %s %i %o\n`,
  );

  rmSync(copy, { recursive: true });
  expectPicture(expectSuccess(run(home, [`${prefix}/bin/nds-thumb`, "-", "-"], { input: buildRom() })).bytes);
  expectSuccess(run(home, [`${prefix}/bin/nds-thumb`, "uninstall"]));
  expect(tree(prefix)).toEqual(["lib/"]);
});

it("as root, installs for everyone whatever the umask", () => {
  const { home, prefix, baseEnv, copy } = setUp();
  // Whoever runs the tests is taken for root, and so are the owners of all files.
  put(home, {
    "root.cjs": `const fs = require("fs");
      process.getuid = () => 0;
      for (const [name, stat] of [["statSync", fs.statSync], ["lstatSync", fs.lstatSync]]) {
        fs[name] = (...args) => stat(...args) && Object.assign(stat(...args), { uid: 0 });
      }`,
  });
  const install = [process.execPath, "-r", "./root.cjs", `${copy}/dist/nds-thumb.cjs`, "install", "--prefix", prefix];
  expectSuccess(run(home, install, { env: baseEnv, shell: 'umask 077; exec "$@"' }));
  const modes = ["bin", "bin/nds-thumb", ENTRY, RECORD].map((path) => statSync(`${prefix}/${path}`).mode & 0o777);
  expect(modes).toEqual([0o755, 0o755, 0o644, 0o644]);
});

it("stages in DESTDIR, with entries that name the final paths", async () => {
  const { home, command } = setUp();
  const env = { DESTDIR: `${home}/stage` };
  const record = putFailureRecord(home, "/roms/a.nds");
  expectSuccess(await command(["install", "--prefix", "/opt/nds"], env));
  for (const path of [ENTRY, RECORD, "bin/nds-thumb"]) {
    expect(readFileSync(`${home}/stage/opt/nds/${path}`, "utf8")).not.toContain("stage");
  }
  expect(existsSync(record)).toBe(true);
  expectSuccess(await command(["uninstall", "--prefix", "/opt/nds"], env));
  expect(tree(`${home}/stage`)).toEqual([]);
});

describe("--user", () => {
  it("goes by XDG_DATA_HOME, and leaves no folder behind", async () => {
    const { home, command } = setUp();
    const before = tree(home);
    const env = { XDG_DATA_HOME: `${home}/data`, XDG_CURRENT_DESKTOP: "X-Cinnamon" };
    expect(expectSuccess(await command(["install", "--user"], env)).stdout).toMatch(/over 1 MiB.*\nRestart Nemo/);
    expect(filesIn(`${home}/data/thumbnailers`)).toHaveLength(1);
    expect(statSync(`${home}/data`).mode & 0o777).toBe(0o700);
    expectSuccess(await command(["uninstall", "--user"]));
    expect(tree(home)).toEqual(before);
  });

  it("removes what it put in an earlier data folder", async () => {
    const { home, command } = setUp();
    expectSuccess(await command(["install", "--user"], { XDG_DATA_HOME: `${home}/data` }));
    expectSuccess(await command(["install", "--user"]));
    expect(existsSync(`${home}/data`)).toBe(false);
    expect(existsSync(`${home}/.local/${ENTRY}`)).toBe(true);
  });

  it("uses the desktop's folders in the terminal of a snap, as every command does", async () => {
    const { home, command } = setUp();
    const snap = `${home}/snap/code/174`;
    const env = { XDG_DATA_HOME: `${snap}/.local/share`, XDG_CACHE_HOME: `${home}/snap/code/common/.cache` };
    put(home, { "a.nds": buildRom() });
    for (const args of [
      ["install", "--user"],
      ["cache", "a.nds"],
      ["doctor", "--file-manager", "caja"],
    ])
      expectSuccess(await command(args, env));
    expect(readdirSync(home)).not.toContain("snap");
    expect(existsSync(`${home}/.local/${ENTRY}`)).toBe(true);
    expect(filesIn(`${home}/.cache`)).toHaveLength(2);
  });

  it("is where a plain install goes with no sudo, and says so", () => {
    const home = scratch();
    const { stdout } = expectSuccess(unprivileged(home, CLI, ["install"], { PATH: home }));
    expect(stdout).toContain(
      "/usr/local needs root, and there is no sudo or doas, so nds-thumb is installed for you alone",
    );
    expect(existsSync(`${home}/.local/${ENTRY}`)).toBe(true);
  });

  it("gives advice for the file manager in use, and no other", async () => {
    const { copy, command } = setUp();
    putPrograms(copy, { caja: "", nemo: "" });
    const { stdout } = expectSuccess(await command(["install", "--user"], { XDG_CURRENT_DESKTOP: "MATE" }));
    expect(stdout).toContain("Restart Caja");
    expect(stdout).not.toContain("Nemo");
  });
});

describe("--archives", () => {
  const entryOf = (prefix) => readEntry(`${prefix}/${ENTRY}`);
  const install = async ({ command, prefix }, ...options) =>
    expectSuccess(await command(["install", "--prefix", prefix, ...options])).stdout;

  it.each([
    [["--archives", "none"], [], false],
    [[], ["application/zip", "application/gzip"], false],
    [
      ["--archives", "all"],
      expect.arrayContaining(["application/zip", "application/x-7z-compressed", "application/vnd.rar"]),
      true,
    ],
  ])("%j takes its types, and only all may start a tool", async (options, types, usesTools) => {
    const place = setUp();
    expect((await install(place, ...options)).includes(`install --prefix '${place.prefix}' --archives all\n`)).toBe(
      options.length === 0,
    );
    const entry = entryOf(place.prefix);
    expect(entry.types.slice(3)).toEqual(types);
    expect(!entry.exec.includes("--no-tools")).toEqual(usesTools);
  });

  it("leaves a type to another thumbnailer that is installed, and says so", async () => {
    const place = setUp();
    const other = (program, type) => `[Thumbnailer Entry]\nExec=${program} %i %o\nMimeType=${type};\n`;
    put(`${place.home}/.local/share/thumbnailers`, {
      "comics.thumbnailer": other("/bin/sh", "application/zip"),
      "gone.thumbnailer": other("/no/such/program", "application/gzip"),
    });
    expect(await install(place)).toMatch(/for .zip files are left to .*comics.thumbnailer/);
    expect(entryOf(place.prefix).types.slice(3)).toEqual(["application/gzip"]);
  });
});

it.each(["install", "uninstall"])("%s refuses an empty prefix", async (action) => {
  const { home, command } = setUp();
  const before = tree(home);
  expect((await command([action, "--prefix", ""])).status).toBe(2);
  expect(tree(home)).toEqual(before);
});
