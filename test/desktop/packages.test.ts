import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { decodeGif, expectPicture } from "../support/pictures.ts";
import { put } from "../support/scratch.ts";
import { cloneInto, expectNativeEntry, hideSystemNode, newUser, root, sharedRelease, usrLocal } from "./machine.ts";
import { addGame, expectFromFactory, expectInWindow, onWhite, zipped } from "./thumbnails.ts";

const pristine = usrLocal();
const built = sharedRelease();

/** A global install gives the library and its types too. */
function expectLibrary(user) {
  put(user.home, {
    "use.mts": `import { readRom, toPng, type Rom } from "nds-thumb";
      const rom: Rom = await readRom("Games/a.nds");
      console.log(rom.titles.en?.name, toPng(rom.icon).length > 0);
      // @ts-expect-error The types are real ones.
      rom.nothing;`,
  });
  user.sh(`ln -s ${user.nvm}/lib/node_modules .`);
  root(`cd ${user.home}; ${resolve("node_modules/.bin/tsc")} --strict --module nodenext use.mts`);
  expect(user.sh("node use.mjs").stdout).toBe("Test Game true\n");
}

describe("npm", () => {
  it("the tarball holds only what users need", () => {
    const files = root(`tar -tf ${built(/\.tgz$/)}`)
      .trim()
      .split("\n");
    const needed =
      /^package\/(bin\/|data\/|dist\/(?!release|.*standalone)|docs\/[\w-]+\.md$|package.json|README.md|LICENSE)/;
    expect(files.filter((path) => !needed.test(path))).toEqual([]);
    expect(files).toEqual(expect.arrayContaining(["package/dist/notices/cli.txt", "package/dist/notices/native.txt"]));
  });

  const ways = {
    tarball: (user) => user.sh(`npm install -g ${built(/\.tgz$/)}`),
    repository(user) {
      cloneInto(user);
      user.sh('npm install -g --allow-git=all "git+file://$HOME/clone"; rm -rf clone');
    },
  };

  it.each(Object.keys(ways))("the %s gives the command, the library and thumbnails", async (way) => {
    const user = newUser();
    const game = await addGame(user, "a.nds");
    ways[way](user);
    expectLibrary(user);
    hideSystemNode();
    user.sh("nds-thumb install");
    expectFromFactory(user, onWhite(game));
    user.sh("nds-thumb uninstall");
    expect(usrLocal()).toEqual(pristine);
  });
});

it("the commands in docs/library.md give the library from a clone, and its example runs", () => {
  const page = readFileSync("docs/library.md", "utf8");
  const [commands, example] = ["sh", "js"].map((kind) => new RegExp(`\`\`\`${kind}\n(.*?)\`\`\``, "s").exec(page)[1]);
  const user = newUser();
  cloneInto(user);
  put(user.home, { "example.mjs": example });
  const { stdout } = user.sh(
    `cd clone; ${commands} cp ~/example.mjs .; cp ~/clone/data/sample.nds game.nds; node example.mjs`,
  );
  expect(stdout).toMatch(/\nPocket Rocket ####\n$/);
});

it("the standalone executable does everything with no Node", async () => {
  const user = newUser();
  const game = await addGame(user, "a.nds");
  const packed = await addGame(user, "caf\udce9.zip", { pack: zipped });
  hideSystemNode();
  user.sh(`rm -r .nvm; cp ${built(/^nds-thumb-linux-/)} download`);
  expectPicture(user.run(["./download", packed.path, "-"]).bytes, packed.picture);
  expect(decodeGif(user.sh("./download --animate Games/a.nds a.gif; cat a.gif").bytes).frames).toHaveLength(1);
  expect(user.sh("./download info Games/a.nds; ./download export Games -o icons").stdout).toMatch(
    /Test Game[^]*2 exported/,
  );

  user.sh("./download install; rm download");
  expectNativeEntry();
  expect(user.sh("cat /usr/local/share/doc/nds-thumb/NOTICES").stdout).toMatch(/pngjs[^]*scriptc[^]*Node\.js/);
  expectFromFactory(user, onWhite(game));
  user.sh("nds-thumb cache Games; nds-thumb doctor; nds-thumb uninstall");
  expect(usrLocal()).toEqual(pristine);
});

describe("the .deb", () => {
  it.each(["", "someone@example.org"])("is small, and lintian finds no fault with DEBEMAIL=%s", (address) => {
    const deb = address
      ? root(`DEBEMAIL=${address} npm run -s build:deb; ls dist/release/*.deb`).trim()
      : built(/\.deb$/);
    expect(statSync(deb).size).toBeLessThan(1.2e6);
    expect(root(`lintian --allow-root --fail-on error,warning ${deb}`)).not.toMatch(/^[EW]:/m);
  });

  it("gives thumbnails with no Node, and apt remove leaves nothing", async () => {
    const state = () =>
      root(
        "find /usr/bin /usr/share/{thumbnailers,mime,doc,man/man1,lintian/overrides} | sort; cat /usr/share/mime/globs2",
      );
    const user = newUser();
    hideSystemNode();
    const before = state();
    root(`apt-get install -y --no-install-recommends ${built(/\.deb$/)}`);
    const games = [await addGame(user, "a.dsi"), await addGame(user, "b.zip", { pack: zipped })];
    expectInWindow(user, "nautilus", games);
    expect(user.sh("nds-thumb doctor Games; man -w nds-thumb").stdout).toContain("/usr/share/man/man1/nds-thumb.1.gz");
    user.sh("nds-thumb install --prefix own --force");
    expectNativeEntry(`${user.home}/own`);
    user.sh("rm -r .nvm");
    expect(user.attempt(["nds-thumb", "--help"])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^nds-thumb: this command needs Node.*\n$/),
    });
    root("apt-get remove -y nds-thumb");
    expect(state().split("\n")).toEqual(before.split("\n"));
  });

  it("keeps all its files when an earlier install in /usr is removed", () => {
    const ourFiles = () =>
      root("find /usr/bin /usr/lib /usr/share -name 'nds-thumb*' -o -name _nds-thumb -o -name 'nds-icon-*'");
    root(`node bin/nds-thumb install --prefix /usr; dpkg -i ${built(/\.deb$/)}`);
    const [, removal] = /in \/usr, run: (.*--prefix \/usr)$/m.exec(root("nds-thumb doctor --file-manager caja"));
    root(removal);
    expect(root("dpkg --verify nds-thumb")).toBe("");
    root("dpkg --purge nds-thumb");
    expect(ourFiles()).toBe("");
  });

  it("is cross-built for arm64, and its program draws a zipped ROM under qemu", async () => {
    const user = newUser();
    cloneInto(user);
    const clone = `${user.home}/clone`;
    root(`cp -r dist ${clone}; ln -s ${resolve("node_modules")} ${clone}; cd ${clone}; export CC=aarch64-linux-gnu-gcc
      npm run build:native; npm run build:deb; dpkg -x dist/release/*_arm64.deb ../arm64`);
    const game = await addGame(user, "a.zip", { pack: zipped });
    user.run(["qemu-aarch64", "arm64/usr/bin/nds-thumbnailer", game.path, "a.png"]);
    expectPicture(`${user.home}/a.png`, game.picture);
  });
});
