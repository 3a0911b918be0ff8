/** The choices that an install makes by itself. */
import { expect, it } from "vitest";
import { buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { backgroundIn, readEntry } from "../../src/freedesktop/thumbnailer-entry.ts";
import { plan } from "../../src/install/plan.ts";
import { userTarget } from "../../src/install/target.ts";
import { ENTRY, putPackage, putRelease, setUp } from "../support/installer.ts";
import { expectPicture } from "../support/pictures.ts";
import { expectSuccess, run, TEST_ENV } from "../support/run.ts";
import { put, scratch } from "../support/scratch.ts";

const nothing = () => {};
const earlierIn = (prefix) => (top) => putRelease("51dfdd1", top + prefix);

it.each([
  ["a first install for Nautilus", "white", nothing, {}, {}],
  ["one that names it", "white", nothing, { fileManager: "nautilus" }, { XDG_CURRENT_DESKTOP: "KDE" }],
  ["one that names a background", "none", nothing, { background: "none" }, {}],
  ["one for another file manager", undefined, nothing, { fileManager: "caja" }, {}],
  ["one for an unknown file manager", undefined, nothing, {}, { XDG_CURRENT_DESKTOP: "sway" }],
  ["one with DESTDIR", undefined, nothing, {}, { DESTDIR: "/no/such/folder" }],
  ["an upgrade", undefined, earlierIn("/.local"), {}, {}],
  ["an install beside another", undefined, earlierIn("/usr/local"), {}, {}],
  ["an install beside the package", undefined, putPackage, {}, {}],
])("%s has the background %s", (_, background, prepare, given, more) => {
  const top = scratch();
  prepare(top);
  const env = { HOME: top, PATH: top, NDS_THUMB_TEST_ROOT: top, XDG_CURRENT_DESKTOP: "GNOME", ...more };
  expect(plan({ target: userTarget(env), given }, env).choices.background).toBe(background);
});

it("white is announced once, is kept, leaves saved icons transparent, and goes with the printed command", async () => {
  const { home, baseEnv, command } = setUp();
  const env = { ...baseEnv, XDG_CURRENT_DESKTOP: "GNOME" };
  const background = () => backgroundIn(readEntry(`${home}/.local/${ENTRY}`).exec);
  const install = async () => expectSuccess(await command(["install", "--user", "--force"], env)).stdout;
  const [, undo] = /^Icons get a white background.* run: (.*)$/m.exec(await install());
  expect(await install()).not.toMatch(/white background|checkerboard/);
  expect(background()).toBe("white");

  put(home, { "a.nds": buildRom() });
  expectSuccess(await command(["export", "a.nds", "-o", "."], env));
  expectPicture(`${home}/a.png`, pattern());

  expectSuccess(run(home, ["/bin/sh", "-c", undo], { env: { ...env, PATH: TEST_ENV.PATH } }));
  expect(background()).toBe("none");
});
