/** The installer with nothing but Node: no native program, and no desktop tools on PATH. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ENTRY, setUp } from "../support/installer.ts";
import { expectFailure, expectSuccess } from "../support/run.ts";
import { put } from "../support/scratch.ts";

it.each([
  ["GNOME", /checkerboard.*--background white/, /does not know/],
  ["COSMIC", /will run nds-thumb on [^]*Restart COSMIC Files/, /checkerboard|does not know/],
  ["Pantheon", /will run nds-thumb on [^]*does not know your file manager/, /checkerboard/],
])("with Nautilus installed, under %s it says %s", async (XDG_CURRENT_DESKTOP, said, unsaid) => {
  const { copy, command } = setUp();
  writeFileSync(`${copy}/nautilus`, "", { mode: 0o755 });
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
    const { copy, prefix, inPrefix } = setUp();
    put(copy, { "dist/nds-thumbnailer": elfLikeNode().fill(0x2b, 0x12, 0x13) });
    expect(expectSuccess(await inPrefix("install")).stdout).toContain("no native program for this machine");
    expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).not.toContain("bin/nds-thumbnailer");
  });

  it("gives way to the next best if it fails on the sample", async () => {
    const { copy, prefix, inPrefix } = setUp();
    put(copy, { "dist/nds-thumbnailer": elfLikeNode() });
    expect(expectSuccess(await inPrefix("install")).stdout).toMatch(
      /will run nds-thumb on .*nds-thumbnailer fails on the sample/,
    );
    expect(readFileSync(`${prefix}/${ENTRY}`, "utf8")).not.toContain("bin/nds-thumbnailer");
  });
});

describe("where no program works", () => {
  it("no entry is left", async () => {
    const { copy, prefix, inPrefix } = setUp();
    expectSuccess(await inPrefix("install"));
    const bundle = readFileSync(`${copy}/dist/nds-thumb.cjs`, "utf8");
    put(copy, { "dist/nds-thumb.cjs": `if (process.argv.includes("--no-tools")) process.exit(3);\n${bundle}` });
    expectFailure(await inPrefix("install"), prefix, "not registered");
    expect(existsSync(`${prefix}/${ENTRY}`)).toBe(false);
  });
});
