/** Real windows, on each Debian. */
import { randomBytes } from "node:crypto";
import { readFileSync, rmSync, utimesSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { PNG } from "pngjs";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { behindLoader } from "../../fixtures/rom-builder.ts";
import { expectSuccess } from "../support/run.ts";
import { put } from "../support/scratch.ts";
import { buildZip } from "../support/zip-builder.ts";
import {
  ALL_MANAGERS,
  hidePrograms,
  hideSystemNode,
  installForTest,
  MANAGERS,
  newUser,
  root,
  sharedCommand,
  usrLocal,
} from "./machine.ts";
import {
  addGame,
  cached,
  colourOf,
  DRIVERS,
  expectCached,
  expectInWindow,
  onWhite,
  openWindow,
  zipped,
} from "./thumbnails.ts";

/** KIO cannot pass on a name with a double quote, nor Qt one that is not UTF-8. */
const AWKWARD = "Pokét (v1) [!] 'a' &;=@+,$~#%20?";
const awkwardFor = (manager) => (/dolphin|qt/.test(manager) ? AWKWARD : `${AWKWARD} "b" caf\udce9`);
/** Nemo tells its version only where it has a display. */
const SESSION = `${DRIVERS}/session.sh`;
const BIG = 512 * 1024 ** 2;
const pristine = usrLocal();
const looseAndZipped = async (user) => [
  await addGame(user, "Loose [!].nds"),
  await addGame(user, "Zipped.zip", { pack: zipped }),
];
const cacheOf = ({ home }) => root(`find ${home}/.cache/thumbnails/{normal,large} -type f -printf '%p %T@\\n' | sort`);

describe.each(ALL_MANAGERS)("%s", (manager) => {
  beforeEach(({ skip }) => skip(!MANAGERS.includes(manager), "not installed on this system"));

  it("shows exact icons, loose and zipped", async () => {
    installForTest();
    const user = newUser();
    if (manager === "nemo") user.sh("gsettings set org.nemo.preferences thumbnail-limit 4294967296");
    expectInWindow(user, manager, [
      await addGame(user, "Big.nds", { size: BIG }),
      await addGame(user, "Ware.dsi"),
      await addGame(user, `${awkwardFor(manager)}.nds`),
      await addGame(user, "Loader.ds.gba", { pack: behindLoader }),
      await addGame(user, "Zipped.zip", { pack: zipped }),
      await addGame(user, "Packed.nds.gz", { pack: gzipSync }),
    ]);
  });

  it("draws an ordinary zip, a .docx and an .epub as it did before", async () => {
    const user = newUser();
    const ordinary = {
      "Games/a.zip": await buildZip({ "a.txt": "text", "a.bin": Buffer.alloc(0x4000, 1) }),
      "Games/b.docx": await buildZip({ "[Content_Types].xml": "<Types/>", "word/document.xml": "<document/>" }),
      "Games/c.epub": await buildZip({ mimetype: "application/epub+zip" }, { compress: false }),
    };
    put(user.home, {
      ...ordinary,
      ".config/pcmanfm-qt/default/settings.conf": "[System]\nFallbackIconThemeName=breeze\n",
    });
    for (const name of Object.keys(ordinary)) utimesSync(`${user.home}/${name}`, 1e9, 1e9);
    const last = await addGame(user, "d.nds");
    const screenWith = (archives) => {
      installForTest(`--archives ${archives}`);
      rmSync(`${user.home}/.cache`, { recursive: true, force: true });
      // Under GNOME's name, Dolphin finds no icon theme.
      expectInWindow(user, manager, [last], { LINGER: "3", ...(manager === "dolphin" && { XDG_CURRENT_DESKTOP: "" }) });
      // Only the row of icons: the path bar and the free space change by themselves.
      const { width, data } = PNG.sync.read(readFileSync(`${user.home}/screen.png`));
      const start = data.indexOf(`${colourOf(last)}FF`.repeat(8), 0, "hex");
      expect(start).toBeGreaterThan(0);
      const top = Math.floor(start / 4 / width);
      return data.subarray(4 * width * top, 4 * width * (top + 100));
    };
    const [without, served] = [screenWith("none"), screenWith("zip")];
    // Nautilus 51 shades a pixel or two differently each time.
    expect(served.filter((byte, at) => byte !== without[at]).length, "bytes that differ").toBeLessThan(40);
    expect(Object.keys(ordinary).flatMap((name) => cached(user, name, manager))).toEqual([]);
  });

  it("shows icons to a user with no root", async () => {
    const user = newUser({ maySudo: false });
    const { stdout } = user.run([SESSION, ...sharedCommand(), "install", "--file-manager", manager]);
    expect(stdout).toContain("installed for you alone");
    expect(/will run (.*)\./.exec(stdout)?.[1]).toBe(
      manager === "nautilus" ? "a slower script, on /usr/bin/gjs" : undefined,
    );
    const games = await looseAndZipped(user);
    expectInWindow(user, manager, manager === "nautilus" ? games.map(onWhite) : games);
    user.run([SESSION, ".local/bin/nds-thumb", "doctor", "--file-manager", manager, games[1].path]);
    expect(usrLocal()).toEqual(pristine);
  });

  it("fills transparent parts with the background that was installed", async () => {
    const user = newUser({ maySudo: false });
    user.run([...sharedCommand(), "install", "--user", "--file-manager", manager, "--background", "#12ab9f"]);
    const games = (await looseAndZipped(user)).map(({ path, picture }) => ({
      path,
      picture: { ...picture, background: "12ab9f" },
    }));
    expectInWindow(user, manager, games);
  });

  it("takes what `cache` wrote, and makes nothing again", async () => {
    installForTest();
    const user = newUser();
    const games = [await addGame(user, `${AWKWARD}.nds`), await addGame(user, "Zipped.zip", { pack: zipped })];
    user.sh("nds-thumb cache Games");
    const before = cacheOf(user);
    expectInWindow(user, manager, games);
    expect(cacheOf(user)).toBe(before);
  });
});

it.skipIf(!MANAGERS.includes("dolphin"))("dolphin takes what `cache` wrote for a linked folder", async () => {
  installForTest();
  const user = newUser();
  const game = await addGame(user, "a [!].nds");
  user.sh("mv Games Card; ln -s Card Games; nds-thumb cache Games");
  const before = cacheOf(user);
  expectSuccess(openWindow(user, "dolphin", [game]));
  expect(cacheOf(user)).toBe(before);
});

describe("Nautilus", () => {
  it("shows the icon of a zip that is written into its open folder over six seconds", async () => {
    installForTest();
    const user = newUser();
    const first = await addGame(user, "a.nds");
    const growing = await addGame(user, "b.zip", { pack: (rom) => zipped(Buffer.concat([rom, randomBytes(2 ** 23)])) });
    const story = `
      split -n 60 Games/b.zip piece-; rm Games/b.zip
      ${DRIVERS}/window.sh nautilus ~/Games ${colourOf(first)} ${colourOf(growing)} &
      # The first thumbnail shows that the folder is open.
      timeout 60 sh -c 'until ls .cache/thumbnails/large/*.png; do sleep 0.1; done'
      # Nautilus would wait for the end if it first saw the file empty.
      mv piece-aa Games/b.zip
      for piece in piece-*; do cat $piece; sleep 0.1; done >> Games/b.zip
      wait $!`;
    user.run([SESSION, "bash", "-ec", story]);
    expectCached(user, growing);
  });

  it("with no root and no gjs runs the script on the system's Node", async () => {
    hidePrograms("gjs");
    root(`[ -e /usr/bin/node ] || cp ${process.execPath} /usr/bin/node`);
    const user = newUser({ maySudo: false });
    expect(user.run([...sharedCommand(), "install", "--user"]).stdout).toContain("script, on /usr/bin/node");
    expectInWindow(user, "nautilus", (await looseAndZipped(user)).map(onWhite));
  });

  it("is served where /usr/local leads out of /usr, as on Silverblue", async () => {
    hideSystemNode();
    root("mv /usr/local /usr/local.real; mkdir /var/usrlocal; ln -s ../var/usrlocal /usr/local");
    onTestFinished(() => void root("rm -r /usr/local /var/usrlocal; mv /usr/local.real /usr/local"));
    const user = newUser();
    expect(user.run([...sharedCommand(), "install"]).stdout).toContain("script, on /usr/bin/gjs");
    expectInWindow(user, "nautilus", (await looseAndZipped(user)).map(onWhite));
    user.sh("nds-thumb doctor Games");
  });

  it("is served where /usr/local is read-only, as on SteamOS", async () => {
    root("mount --bind -o ro /usr/local /usr/local");
    onTestFinished(() => void root("umount /usr/local"));
    const user = newUser();
    expect(user.run([...sharedCommand(), "install"]).stdout).toContain("/usr/local is read-only, so");
    expectInWindow(user, "nautilus", (await looseAndZipped(user)).map(onWhite));
  });
});
