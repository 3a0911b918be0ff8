import { beforeEach, expect, it } from "vitest";
import { installForTest, newUser } from "./machine.ts";
import { addGame, expectInWindow, zipped } from "./thumbnails.ts";

beforeEach(() => installForTest("--archives none"));

it("writes entries that GLib accepts, whatever the name and however it is reached", async () => {
  const user = newUser();
  const names = ["(v1) [!] 'a' \"b\" &;=@+,$~#%20? caf\udce9.nds", "é ポ.nds", "a*b:c!\\^`{|}<>.nds", "line\nfeed.nds"];
  for (const name of names) await addGame(user, name);
  user.sh("ln -s Games link");
  for (const [cd, folder] of [
    [".", "Games"],
    [".", "link"],
    ["link", "."],
    ["link", "../Games/./"],
  ]) {
    const shell = `cd ${cd} && exec "$@"`;
    user.sh("rm -rf .cache");
    user.run(["nds-thumb", "cache", folder], { shell });
    for (const name of names) {
      const { stdout } = user.run(["gio", "info", "-a", "thumbnail::*", `${folder}/${name}`], { shell });
      expect(stdout, `${name} from ${cd}`).toContain("thumbnail::is-valid: TRUE");
    }
  }
});

it.each(["nautilus", "nemo", "caja", "pcmanfm"])("gives %s icons that no entry would", async (manager) => {
  const user = newUser();
  const games = [
    await addGame(user, "Zipped.zip", { pack: zipped }),
    await addGame(user, "Big.nds", { size: 2 ** 29 }),
  ];
  user.sh("nds-thumb cache Games");
  expectInWindow(user, manager, games);
});
