/** An install that is linked into another prefix, as GNU Stow does. */
import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { ENTRY, RECORD, setUp } from "../support/installer.ts";
import { expectFailure, expectSuccess, run, TEST_ENV } from "../support/run.ts";
import { filesIn, tree } from "../support/scratch.ts";

describe.each([
  ["its folder", "lib/nds-thumb"],
  ["each file", RECORD],
])("linked into /usr/local by %s", (_, link) => {
  async function linked() {
    const place = setUp();
    const usrLocal = `${place.system}/usr/local`;
    expectSuccess(await place.inPrefix("install"));
    for (const path of ["bin/nds-thumb", link, ENTRY]) {
      mkdirSync(dirname(`${usrLocal}/${path}`), { recursive: true });
      symlinkSync(`${place.prefix}/${path}`, `${usrLocal}/${path}`);
    }
    const env = { ...place.baseEnv, PATH: TEST_ENV.PATH };
    const paste = (text) => expectSuccess(run(place.home, ["/bin/sh", "-c", / run: (.*)/.exec(text)[1]], { env }));
    return { ...place, usrLocal, env, paste, before: tree(place.prefix) };
  }

  it("is one install, which is removed where it really is", async () => {
    const { prefix, before, command, paste } = await linked();
    expect(expectSuccess(await command(["doctor", "--file-manager", "caja"])).stdout).not.toContain("also installed");
    const { stdout } = expectSuccess(await command(["uninstall"]));
    expect(stdout).not.toContain("Removed");
    expect(tree(prefix)).toEqual(before);
    paste(stdout);
    expect(filesIn(prefix)).toEqual([]);
  });

  it("is neither upgraded nor removed through the links", async () => {
    const { home, prefix, usrLocal, env, before, command, paste } = await linked();
    expectFailure(await command(["install"]), usrLocal, /holds links to .* install --prefix '.*my prefix'\n/);
    const { status, stderr } = run(home, ["sh", resolve("install.sh"), "--uninstall"], { env });
    expect(status).toBe(1);
    expect(tree(prefix)).toEqual(before);
    paste(stderr);
    expect(filesIn(prefix)).toEqual([]);
  });
});
