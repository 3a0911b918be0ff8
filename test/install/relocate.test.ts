/** Installs that were moved or copied. */
import { cpSync, existsSync, readFileSync, renameSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { ENTRY, putRelease, RECORD, setUp } from "../support/installer.ts";
import { expectSuccess, run } from "../support/run.ts";
import { filesIn, scratch } from "../support/scratch.ts";

const copy = (from, to) => cpSync(from, to, { recursive: true });
const contentsOf = (folder) =>
  existsSync(folder) ? filesIn(folder).map((path) => [path, readFileSync(`${folder}/${path}`, "latin1")]) : [];

/** A user's install, whose home folder has since gone from `old` to `now`. */
async function relocatedHome(release, relocate) {
  const [{ command }, top] = [setUp(), scratch()];
  const [old, now] = [`${top}/old`, `${top}/new one`];
  const inHome = (HOME, action) => command([action, "--user"], { HOME, XDG_DATA_HOME: `${HOME}/data` });
  if (release === "this release") expectSuccess(await inHome(old, "install"));
  else putRelease(release, `${old}/.local`, { data: `${old}/data` });
  relocate(old, now);
  return { old, now, before: contentsOf(old), inHome };
}

describe.each(["560e07b", "51dfdd1", "80f14aa", "896bb5e", "this release"])("the home folder of %s", (release) => {
  it("moved, is repaired by an install", async () => {
    const { old, now, inHome } = await relocatedHome(release, renameSync);
    expectSuccess(await inHome(now, "install"));
    expect(contentsOf(now).filter(([, text]) => text === "old" || text.includes(old))).toEqual([]);
    expectSuccess(await inHome(now, "uninstall"));
    expect(contentsOf(now)).toEqual([]);
    expect(existsSync(old)).toBe(false);
  });

  it("copied, is uninstalled from the copy alone", async () => {
    const { old, now, before, inHome } = await relocatedHome(release, copy);
    expectSuccess(await inHome(now, "uninstall"));
    expect(contentsOf(now)).toEqual([]);
    expect(contentsOf(old)).toEqual(before);
  });
});

describe("install.sh --uninstall in a copied home folder", () => {
  const uninstallIn = (home) => run(home, ["sh", resolve("install.sh"), "--uninstall"]);

  it.each(["560e07b", "51dfdd1", "80f14aa"])("leaves %s whole, and says what to run", async (release) => {
    const { old, now, before } = await relocatedHome(release, copy);
    const { status, stdout, stderr } = uninstallIn(now);
    expect(status).toBe(1);
    expect(stdout).toBe("");
    expect(contentsOf(now)).toEqual(before);
    expect(contentsOf(old)).toEqual(before);
    expect(stderr).toMatch(/^install.sh: .* run: sh \S+ --user && sh \S+ --uninstall --user\n$/);
  });

  it("removes this release from the copy alone", async () => {
    const { old, now, before } = await relocatedHome("this release", copy);
    expectSuccess(uninstallIn(now));
    expect(contentsOf(now)).toEqual([]);
    expect(contentsOf(old)).toEqual(before);
  });
});

it("the command of a copied prefix uninstalls that copy", async () => {
  const { home, prefix, inPrefix } = setUp();
  expectSuccess(await inPrefix("install"));
  copy(prefix, `${home}/copy`);
  const before = contentsOf(prefix);
  expectSuccess(run(home, ["copy/bin/nds-thumb", "uninstall"]));
  expect(filesIn(`${home}/copy`)).toEqual([]);
  expect(contentsOf(prefix)).toEqual(before);
});

it.each([
  ["goes with a moved install", renameSync, false],
  ["stays with the original of a copy", copy, true],
])("a data folder outside the home folder %s", async (_, relocate, stays) => {
  const [{ command }, top] = [setUp(), scratch()];
  expectSuccess(await command(["install", "--user"], { HOME: `${top}/old`, XDG_DATA_HOME: `${top}/share` }));
  relocate(`${top}/old`, `${top}/new`);
  expectSuccess(await command(["uninstall", "--user"], { HOME: `${top}/new` }));
  expect(existsSync(`${top}/${ENTRY}`)).toEqual(stays);
  expect(existsSync(`${top}/new/.local/${RECORD}`)).toBe(false);
});
