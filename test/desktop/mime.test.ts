/** Our MIME package, in the real database. */
import { readFileSync, statSync } from "node:fs";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import manifest from "../../package.json" with { type: "json" };
import { putRelease } from "../support/installer.ts";
import { put, scratch } from "../support/scratch.ts";
import { installForTest, MANAGERS, newUser, root, shared, sharedCommand, UID } from "./machine.ts";
import { addGame, expectFromTumbler, expectInWindow } from "./thumbnails.ts";

const [OLD_TYPE, NEW_TYPE] = ["application/x-nintendo-ds-rom", "application/vnd.nintendo.nitro.rom"];

const typeOf = (user, path, env?) =>
  /content-type: (.*)/.exec(user.run(["gio", "info", "-a", "standard::content-type", path], { env }).stdout)[1];

beforeEach(() => installForTest());

it("types ROMs by any of their names, and leaves other files theirs", () => {
  const user = newUser();
  const roms = ["a.nds", "a.dsi", "a.ds.gba", "a.srl", "a.ids", "00000000.app"];
  put(user.home, {
    "ca.srl": "01AB\n",
    "a.gba": "\0",
    ...Object.fromEntries(roms.map((name) => [name, buildRom({ logo: true })])),
  });
  expect(roms.map((name) => typeOf(user, name))).toEqual(roms.map(() => OLD_TYPE));
  expect(["ca.srl", "a.gba"].map((name) => typeOf(user, name))).toEqual(["text/plain", "application/x-gba-rom"]);
});

it("types homebrew by ndstool's stub", () => {
  const user = newUser();
  const rom = buildRom().fill("c8604fe2", 0xc0, 0xc4, "hex").fill("1a9e", 0x15c, 0x15e, "hex");
  put(user.home, { "a.srl": rom, "a.app": rom });
  expect(["a.srl", "a.app"].map((name) => typeOf(user, name))).toEqual([OLD_TYPE, OLD_TYPE]);
});

it("leaves the type its translated names", () => {
  const ask = `from gi.repository import Gio; print(Gio.content_type_get_description("${OLD_TYPE}"))`;
  const name = (env) => newUser().run(["/usr/bin/python3", "-c", ask], { env }).stdout;
  expect(name({ LANGUAGE: "fr" })).toBe("ROM Nintendo DS\n");
  expect(name({})).toBe("Nintendo DS ROM\n");
});

/** The system's data, with the MIME database's DS type edited. */
function systemWith(user, edit) {
  const xml = readFileSync("/usr/share/mime/packages/freedesktop.org.xml", "utf8");
  const edited = xml.replace(new RegExp(`<mime-type type="(${OLD_TYPE}|${NEW_TYPE})">.*?</mime-type>`, "s"), edit);
  expect(edited === xml).toBe(false);
  put(user.home, { "share/mime/packages/freedesktop.org.xml": edited });
  root(`cd ${user.home}/share; for each in /usr/share/*; do [ $each = /usr/share/mime ] || ln -s $each; done`);
  root(`update-mime-database ${user.home}/share/mime`);
  return { XDG_DATA_DIRS: `/usr/local/share:${user.home}/share` };
}
const renamed = `<mime-type type="${NEW_TYPE}"><alias type="${OLD_TYPE}"/><glob pattern="*.nds"/></mime-type>`;

it.each(MANAGERS)("serves %s where the old type is only an alias", async (manager) => {
  const user = newUser();
  const games = [await addGame(user, "a.nds"), await addGame(user, "b.dsi"), await addGame(user, "c.srl")];
  expectInWindow(user, manager, games, systemWith(user, renamed));
});

it("does no harm there: a ROM still counts as the new type", async () => {
  const user = newUser();
  const [game, env] = [await addGame(user, "a.nds"), systemWith(user, renamed)];
  const isA = `from gi.repository import Gio; print(Gio.content_type_is_a("${typeOf(user, game.path, env)}", "${NEW_TYPE}"))`;
  expect(user.run(["/usr/bin/python3", "-c", isA], { env }).stdout).toBe("True\n");
  expectFromTumbler(user, game, env);
  user.run(["nds-thumb", "doctor", game.path], { env });
});

describe.each(["077", "027"])("under umask %s, the database stays readable by all", (umask) => {
  const MIME = "/usr/local/share/mime";
  const OTHER_PACKAGE = `<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
    <mime-type type="application/x-other"><glob pattern="*.other"/></mime-type></mime-info>`;
  const CHECKOUT = shared("install.sh", "data");

  function userBesideOtherPackage() {
    put(MIME, { "packages/other.xml": OTHER_PACKAGE });
    onTestFinished(() => void root(`rm -r ${MIME}`));
    return newUser();
  }

  function expectReadable(user) {
    expect(root(`find ${MIME} ! -perm -o=r`)).toBe("");
    expect(typeOf(user, `${put(user.home, { "a.other": "\0" })}/a.other`)).toBe("application/x-other");
  }

  it.each([
    "nds-thumb uninstall",
    "sudo nds-thumb uninstall",
    "doas nds-thumb uninstall",
    "sh $CHECKOUT/install.sh --uninstall",
    "sudo sh $CHECKOUT/install.sh --uninstall",
    "sudo chmod a-x /usr/local/bin/nds-thumb; sh $CHECKOUT/install.sh --uninstall",
    "nds-thumb install",
    "sudo nds-thumb install",
  ])("after `%s`", (line) => {
    const user = userBesideOtherPackage();
    user.sh(`umask ${umask}; ${line}`, { env: { CHECKOUT } });
    expectReadable(user);
  });

  it.each(["sh", "sudo sh"])("after `%s install.sh` has removed 1.7.0, where sudo sets that umask", (shell) => {
    const user = userBesideOtherPackage();
    // This is how the releases before 1.8.0 differ.
    root(`cd /usr/local/lib/nds-thumb; sed -i '/umask 022; fi/d' data/remove.sh
      sed -i 's/"${manifest.version}"/"1.7.0"/' install.json dist/*.cjs
      echo 'Defaults umask=0${umask}' >> /etc/sudoers.d/player`);
    expect(user.sh("nds-thumb --version").stdout).toBe("1.7.0\n");
    user.sh(`${shell} ${CHECKOUT}/install.sh --uninstall`);
    expectReadable(user);
  });

  it("after install.sh has uninstalled with no root, where the user's group may write in the prefix", () => {
    const prefix = put(scratch(), { "share/mime/packages/other.xml": OTHER_PACKAGE });
    root(`nds-thumb install --prefix ${prefix}; chgrp -R ${UID} ${prefix}; chmod -R g+rwX ${prefix}`);
    newUser({ maySudo: false }).sh(`umask ${umask}; sh ${CHECKOUT}/install.sh --uninstall --prefix ${prefix}`);
    expect(statSync(`${prefix}/share/mime/mime.cache`)).toMatchObject({ uid: UID, mode: 0o100644 });
  });

  it.each(["sh", "sudo sh"])("but a user's own obeys that umask after `%s install.sh`", (shell) => {
    const user = userBesideOtherPackage();
    put(user.home, { ".local/share/mime/packages/other.xml": OTHER_PACKAGE });
    user.own();
    user.sh(`nds-thumb install --user; umask ${umask}; ${shell} ${CHECKOUT}/install.sh --uninstall`);
    expectReadable(user);
    expect(statSync(`${user.home}/.local/share/mime/mime.cache`).mode & 0o777).toBe(0o666 & ~parseInt(umask, 8));
  });

  it("after an upgrade that removes old files", () => {
    const user = userBesideOtherPackage();
    root("nds-thumb uninstall");
    putRelease("560e07b", "/usr/local");
    user.sh(`umask ${umask}; ${sharedCommand().join(" ")} install`);
    expectReadable(user);
  });

  it.each(["install", "uninstall"])(
    "after the command that an %s advises where update-mime-database is missing",
    (action) => {
      const user = userBesideOtherPackage();
      const UPDATER = "/usr/bin/update-mime-database";
      root(`mv ${UPDATER} ${UPDATER}.hidden`);
      const { stderr } = user.attempt(["nds-thumb", action]);
      root(`mv ${UPDATER}.hidden ${UPDATER}`);
      const [, advised] = /(?:shared-mime-info &&|can run:) (.*)/.exec(stderr);
      // The uninstaller's advice is for the database's owner.
      user.sh(`umask ${umask}; ${advised}`, action === "uninstall" ? { uid: 0 } : {});
      expectReadable(user);
    },
  );
});
