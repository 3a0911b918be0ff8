/** Terminals that share the home folder with the desktop, but not /usr. They are simulated by their marker files. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { containerName } from "../../src/freedesktop/container.ts";
import { readEntry } from "../../src/freedesktop/thumbnailer-entry.ts";
import { readSmallFile } from "../../src/system/small-file.ts";
import { commandsIn } from "../support/doctor.ts";
import { contentsOf } from "../support/earlier-installs.ts";
import { ENTRY, putSystemNode, setUp } from "../support/installer.ts";
import { expectFailure, expectSuccess, run } from "../support/run.ts";
import { put, scratch, tree } from "../support/scratch.ts";

describe.each([
  ["a Flatpak", ".flatpak-info"],
  ["Toolbx", "run/.toolboxenv"],
  ["Distrobox", "run/.containersetupdone"],
])("inside %s", (name, marker) => {
  function inContainer(files = {}) {
    const place = setUp();
    putSystemNode(put(place.system, { [marker]: "", ...files }));
    return { ...place, entry: `${place.home}/.local/${ENTRY}` };
  }

  it("a plain install goes to the home folder, says why, and names the desktop's gjs", async () => {
    const { system, entry, command } = inContainer({ "run/host/usr/bin/gjs": "" });
    const { stdout } = expectSuccess(await command(["install"], { XDG_CURRENT_DESKTOP: "GNOME" }));
    expect(stdout).toMatch(new RegExp(`^Inside ${name}, .* is not your desktop's[^]*could not be tried`));
    expect(readEntry(entry).exec[0]).toBe(`${system}/usr/bin/gjs`);
    expect(existsSync(`${system}/usr/local`)).toBe(false);
  });

  it.each(["GNOME", "MATE"])("under %s, the container's own Node is never registered", async (XDG_CURRENT_DESKTOP) => {
    const { entry, command } = inContainer();
    const { stdout } = expectSuccess(await command(["install"], { XDG_CURRENT_DESKTOP }));
    expect(existsSync(entry)).toBe(false);
    expect(stdout).toMatch(/run: .* cache FOLDER\n$/);
  });

  it("the doctor says that it cannot see the desktop", async () => {
    const result = await inContainer().command(["doctor", "--file-manager", "caja"]);
    expect(result.status).toBe(1);
    expect(commandsIn(result)).toEqual([]);
    expect(result.stdout).toContain(`cannot see your desktop from inside ${name}`);
    expect(result.stdout).toContain("docs/troubleshooting.md");
  });
});

it.each([
  ["Distrobox", [".containersetupdone", "run/.toolboxenv"]],
  ["Toolbx", ["run/.toolbxenv"]],
  [null, ["run/.containerenv"]],
])("%s is known by %j", (name, markers) => {
  const system = scratch(Object.fromEntries(markers.map((marker) => [marker, ""])));
  expect(containerName({ NDS_THUMB_TEST_ROOT: system })).toBe(name);
});

it("a Distrobox with a home folder of its own installs into the desktop's, and uninstalls from there", async () => {
  const { home, system, command } = setUp();
  put(system, { ".containersetupdone": "", "run/host/usr/bin/gjs": "" });
  const box = `${home}/boxes/fedora`;
  const env = { HOME: box, XDG_DATA_HOME: `${box}/.local/share`, DISTROBOX_HOST_HOME: home };
  expectSuccess(await command(["install", "--file-manager", "nautilus"], env));
  expect(existsSync(`${home}/.local/${ENTRY}`)).toBe(true);
  expect(existsSync(box)).toBe(false);
  expectSuccess(
    run(home, ["sh", resolve("install.sh"), "--uninstall"], { env: { ...env, NDS_THUMB_TEST_ROOT: system } }),
  );
  expect(existsSync(`${home}/.local`)).toBe(false);
});

/** The start of Node's own file, which is for this machine and is linked dynamically. */
const dynamicProgram = () => readSmallFile(process.execPath, 0x1000);
const SEGMENT_COUNT = 0x38;
const staticProgram = () => dynamicProgram().fill(0, SEGMENT_COUNT, SEGMENT_COUNT + 2);

describe("a native program that was built in a container", () => {
  it.each([
    ["is not even tried if it is linked dynamically", dynamicProgram(), /it takes gcc and a static C library/],
    ["is tried if it is not", staticProgram(), /failed with the native/],
  ])("%s", async (_, native, said) => {
    const { system, copy, command } = setUp();
    put(system, { "run/.toolbxenv": "" });
    put(copy, { "dist/nds-thumbnailer": native });
    expect(expectSuccess(await command(["install", "--prefix", "a", "--file-manager", "caja"])).stdout).toMatch(said);
  });
});

describe("a container that can build no program for the desktop", () => {
  async function installedFromOutside(manager) {
    const place = setUp();
    expectSuccess(await place.command(["install", "--user", "--file-manager", manager]));
    put(place.system, { "run/.toolbxenv": "", "run/host/usr/bin/gjs": "" });
    return { ...place, entry: `${place.home}/.local/${ENTRY}` };
  }

  it("keeps an install that works", async () => {
    const { home, entry, command } = await installedFromOutside("caja");
    const before = readEntry(entry);
    const result = await command(["install", "--user", "--background", "white"]);
    expectFailure(result, `${home}/.local`, /gcc and a static C library, so nothing was changed/);
    expect(readEntry(entry)).toEqual(before);
  });

  it("replaces an install that has no entry", async () => {
    const { system, command } = setUp();
    put(system, { "run/.toolbxenv": "" });
    expectSuccess(await command(["install", "--file-manager", "caja"]));
    expect(expectSuccess(await command(["install"])).stdout).toContain("will not draw ROM icons");
  });

  it("replaces one that works where the desktop's gjs will do", async () => {
    const { system, entry, command } = await installedFromOutside("nemo");
    expectSuccess(await command(["install", "--user"]));
    expect(readEntry(entry).exec[0]).toBe(`${system}/usr/bin/gjs`);
  });
});

it.each([
  ["no", {}],
  ["a", { "dist/nds-thumbnailer": staticProgram() }],
])("with %s native program and no gjs, a container keeps Nautilus's script on Node", async (_, native) => {
  const { home, system, copy, command } = setUp({ realTrials: true });
  putSystemNode(system);
  expectSuccess(await command(["install", "--user", "--file-manager", "nautilus"]));
  const before = contentsOf(home);
  put(system, { "run/.toolbxenv": "" });
  put(copy, native);
  expectFailure(await command(["install", "--user"]), `${home}/.local`, /has gjs, so nothing was changed/);
  expect(contentsOf(home)).toEqual(before);
});

it("under sudo in a container, an install says that sudo is of no use, and changes nothing", async () => {
  const { home, command } = setUp();
  const before = tree(home);
  const spy = vi.spyOn(process, "getuid").mockReturnValue(0);
  onTestFinished(() => spy.mockRestore());
  const { status, stderr } = await command(["install", "--archives", "all"], { FLATPAK_ID: "a.b.c", SUDO_UID: "4242" });
  expect(stderr).toMatch(/^nds-thumb: sudo is of no use inside a Flatpak.* Run: .* install --archives all\n$/);
  expect(status).toBe(1);
  expect(tree(home)).toEqual(before);
});

it("a package is staged as usual inside a Flatpak", async () => {
  const { home, system, command } = setUp();
  expectSuccess(await command(["install"], { FLATPAK_ID: "a.b.c", DESTDIR: home }));
  expect(existsSync(`${home}${system}/usr/local/${ENTRY}`)).toBe(true);
});

it("`cache` in a Flatpak's terminal writes where the desktop looks", async () => {
  const { home, command } = setUp();
  put(home, { "a.nds": buildRom() });
  expectSuccess(await command(["cache", "a.nds"], { XDG_CACHE_HOME: `${home}/.var/app/a.b.c/cache` }));
  expect(existsSync(`${home}/.cache/thumbnails`)).toBe(true);
  expect(existsSync(`${home}/.var`)).toBe(false);
});
