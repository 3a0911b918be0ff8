/** Installs that were moved, copied or linked. test/exhaustive/ has more. */
import { existsSync, renameSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, it } from "vitest";
import { findInstalls } from "../../src/install/installs.ts";
import { contentsOf, copy, relocatedHome } from "../support/earlier-installs.ts";
import { ENTRY, putRelease, RECORD, setUp } from "../support/installer.ts";
import { expectSuccess, run } from "../support/run.ts";
import { filesIn, scratch } from "../support/scratch.ts";

it("a home folder that was copied is uninstalled from the copy alone, and never by data/remove.sh itself", async () => {
  const { old, now, before, inHome } = await relocatedHome("80f14aa", copy);
  expect(run(now, ["sh", resolve("install.sh"), "--uninstall"]).stderr).toContain("moved or copied");
  expectSuccess(await inHome(now, "uninstall"));
  expect(contentsOf(now)).toEqual([]);
  expect(contentsOf(old)).toEqual(before);
});

it("an install that is linked into /usr/local is found once, where it really is", () => {
  const top = scratch({ "usr/local/lib/other": "" });
  putRelease("137ea68", `${top}/stow`);
  symlinkSync(`${top}/stow/lib/nds-thumb`, `${top}/usr/local/lib/nds-thumb`);
  symlinkSync(`${top}/stow/share`, `${top}/usr/local/share`);
  const installs = findInstalls({ HOME: top, NDS_THUMB_TEST_ROOT: top });
  expect(installs).toMatchObject([{ target: { prefix: `${top}/stow` }, rank: 1 }]);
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
