/** Each release's install, upgraded, moved or hidden by this one. */
import { chmodSync, existsSync, readFileSync, renameSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { contentsOf, copy, releasedInstall, relocatedHome } from "../support/earlier-installs.ts";
import { advised, putRelease, RELEASES, setUp } from "../support/installer.ts";
import { expectSuccess, run, TEST_ENV } from "../support/run.ts";
import { filesIn, tree } from "../support/scratch.ts";

describe.each(RELEASES)("the install of %s", (release) => {
  it.each(["install", "uninstall"])("is removed from another data folder by %s", async (action) => {
    const { home, run } = releasedInstall(release, { data: "data" });
    await run(action);
    expect(existsSync(`${home}/data`)).toBe(false);
  });

  it("is removed whole by install.sh", () => {
    const { home } = releasedInstall(release);
    expectSuccess(run(home, ["sh", resolve("install.sh"), "--uninstall"]));
    expect(tree(home)).toEqual([]);
  });

  it("is upgraded, with no old file left, and then removed", async () => {
    const { home, prefix, run } = releasedInstall(release);
    await run("install", "--force");
    expect(filesIn(prefix).filter((path) => readFileSync(`${prefix}/${path}`, "utf8") === "old")).toEqual([]);
    await run("uninstall");
    expect(tree(home)).toEqual([]);
  });
});

describe.each([...RELEASES, "this release"])("the home folder of %s", (release) => {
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

  it.each(RELEASES)("leaves %s whole, and says what to run", async (release) => {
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

describe("an install ends by naming", () => {
  it.each(RELEASES)("a user's copy of %s that hides it, and how to remove that", async (release) => {
    const { home, system, baseEnv, command } = setUp();
    putRelease(release, `${home}/.local`);
    chmodSync(`${home}/.local/bin/nds-thumb`, 0o755);
    const env = { ...baseEnv, PATH: `${home}/.local/bin:${system}/usr/local/bin` };
    const result = expectSuccess(await command(["install"], env));
    expect(result.stdout).toContain(
      `installed in ${home}/.local, which hides ${manifest.version} in ${system}/usr/local`,
    );
    expect(result.stdout).toContain(`run: ${system}/usr/local/bin/nds-thumb doctor\n`);
    expectSuccess(
      run(home, ["/bin/sh", "-c", advised(result)[0]], { env: { ...env, PATH: `${env.PATH}:${TEST_ENV.PATH}` } }),
    );
    expect(filesIn(home)).toEqual([]);
  });
});
