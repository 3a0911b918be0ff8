/**
 * The doctor's two rules. In each set-up the real thumbnail service does not draw the icon, and the doctor exits 1.
 * After the very commands that it prints, the service draws the icon, and the doctor exits 0.
 */
import { rmSync } from "node:fs";
import { beforeEach, expect, it } from "vitest";
import { putFailureRecord } from "../support/cache.ts";
import { commandsIn, problemsIn } from "../support/doctor.ts";
import { expectSuccess } from "../support/run.ts";
import { ENTRY, installForTest, newUser, UID } from "./machine.ts";
import {
  addGame,
  cached,
  DRIVERS,
  expectFromFactory,
  expectFromTumbler,
  inSession,
  openWindow,
  zipped,
} from "./thumbnails.ts";

const inWindow = (manager) => (user, game, env) => expectSuccess(openWindow(user, manager, [game], env));
const SERVICES = {
  factory: { manager: "nautilus", draw: expectFromFactory },
  tumbler: { manager: "thunar", draw: expectFromTumbler },
  nautilus: { manager: "nautilus", draw: inWindow("nautilus") },
  nemo: { manager: "nemo", draw: inWindow("nemo") },
};

const IN_USER_ENTRIES = "mkdir -p .local/share/thumbnailers; cd .local/share/thumbnailers";
const editedCopy = (edit) => `${IN_USER_ENTRIES}; sed '${edit}' ${ENTRY} > $(basename ${ENTRY})`;
const tumblerRc = (line) => `install -Dm644 /etc/xdg/tumbler/tumbler.rc .config/tumbler/tumbler.rc
  sed -i '/^.DesktopThumbnailer/,/^$/ s#^${line.split("=")[0]}=.*#${line}#' .config/tumbler/tumbler.rc`;
const RIVAL_TYPE = `mkdir -p .local/share/mime/packages; cd .local/share/mime
  echo '<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
    <mime-type type="application/x-rival"><glob pattern="*.nds"/></mime-type></mime-info>' > packages/rival.xml
  update-mime-database . 2>/dev/null`;
const withoutLogo = (rom) => rom.fill(0, 0xc0, 0xc8);

beforeEach(() => installForTest());

it.for([
  { cause: "does not recognise", by: "sudo rm -r /usr/local/share/mime", name: "it's $(a).dsi" },
  { cause: "not registered for zip", by: "nds-thumb install --archives none", name: "a.zip", pack: zipped },
  { cause: "gnome-nds-thumbnailer.thumbnailer is used", by: `sudo rm ${ENTRY}` },
  { cause: "can hide", by: `${IN_USER_ENTRIES}; cp /usr/share/thumbnailers/gnome-nds-* 'an other.thumbnailer'` },
  { cause: "can hide", by: editedCopy("/^Exec/ s/ -s / --old-flag /") },
  { cause: "can hide", by: editedCopy("s#^MimeType=.*#MimeType=a/b;#"), service: "tumbler" },
  { cause: "is missing", by: "sudo rm /usr/local/bin/nds-thumbnailer", service: "tumbler" },
  { cause: "wrote no picture", by: "sudo cp /usr/bin/true /usr/local/bin/nds-thumbnailer" },
  { cause: "sandbox cannot see", by: "nds-thumb install --user --force" },
  {
    cause: "sandbox cannot see",
    by: "cp /usr/local/bin/nds-thumbnailer .; sudo ln -sf ~/nds-thumbnailer /usr/local/bin",
  },
  { cause: "once failed", hasFailed: true },
  { cause: "once failed", hasFailed: true, isUnnamed: true },
  { cause: "another user", by: "mkdir -p .cache/thumbnails/large; sudo chown -R root: .cache/thumbnails" },
  { cause: "another user", by: "sudo mkdir -m 700 .cache", service: "tumbler" },
  {
    cause: "write-protected",
    andThen: "once failed",
    by: "mkdir -p .cache/thumbnails; mkdir -m 500 .cache/thumbnails/large",
  },
  { cause: "a folder that is gone", by: "mkdir -p .cache; ln -s /media/gone .cache/thumbnails" },
  { cause: "another group", by: "mkdir .cache/thumbnails/large; sudo chgrp -R 0 .cache", service: "nemo" },
  { cause: "wrong owner", by: `sudo install -dm 777 -g ${UID} .cache/thumbnails/fail`, service: "nemo" },
  {
    cause: "permissions",
    by: "mkdir -m 500 .cache/thumbnails/fail; sudo chgrp 0 .cache/thumbnails/fail",
    service: "nemo",
  },
  { cause: "XDG_DATA_DIRS", env: { XDG_DATA_DIRS: "/usr/share" } },
  { cause: "application/x-rival", by: RIVAL_TYPE, pack: withoutLogo, service: "nautilus" },
  { cause: "Excludes", by: tumblerRc("Excludes=~/Videos;~/Games"), service: "tumbler" },
  { cause: "Locations", by: tumblerRc("Locations=~/Pictures"), service: "tumbler" },
  { cause: "Locations", by: tumblerRc("Locations=~/Pictures"), service: "tumbler", name: "a;$HOME é/a.nds" },
  { cause: "off in Nemo", by: "gio set Games metadata::show-thumbnails false", service: "nemo" },
  {
    cause: "off in Nemo",
    by: "gio set ~ metadata::show-thumbnails false; gsettings set org.nemo.preferences inherit-show-thumbnails true",
    service: "nemo",
  },
])("$cause (%#)", async ({ cause, by = ":", name = "a.nds", service = "factory", env = {}, ...more }) => {
  const user = newUser();
  const { manager, draw } = SERVICES[service];
  // Only Nemo needs a session, where GVfs keeps its switches.
  const session = service === "nemo" ? [`${DRIVERS}/session.sh`] : [];
  const shell = (lines) => user.run([...session, "bash", "-ec", lines], { env });
  const game = await addGame(user, name, more);
  if (more.hasFailed) putFailureRecord(user.home, game.path);
  user.own();
  shell(by);
  expect(() => draw(user, game, { ...env, PATIENCE: "8" })).toThrow();
  // gnome-nds-thumbnailer may have drawn in our place.
  for (const [thumbnail] of cached(user, game.path)) rmSync(thumbnail);

  const path = more.isUnnamed ? [] : [game.path];
  const doctor = () => user.attempt([...session, "nds-thumb", "doctor", "--file-manager", manager, ...path], { env });
  const before = doctor();
  const causes = [cause, more.andThen].filter(Boolean).map((text) => expect.stringContaining(text));
  expect(before.status, before.stdout).toBe(1);
  expect(problemsIn(before), before.stdout).toEqual(causes);

  shell(commandsIn(before).join("\n"));
  expectSuccess(doctor());
  draw(user, game, env);
});

it.each(["sudo chgrp 0 .cache/thumbnails", "sudo chown 0 .cache; sudo chmod 700 .cache", "chmod 600 .cache"])(
  "with XDG_CACHE_HOME elsewhere, Debian 12's Nemo draws nothing after `%s`, until the doctor's command",
  async (by) => {
    const user = newUser();
    const game = await addGame(user, "a.nds");
    const env = { XDG_CACHE_HOME: `${user.home}/elsewhere` };
    user.sh(`mkdir -p elsewhere .cache/thumbnails; ${by}`);
    expect(openWindow(user, "nemo", [game], { ...env, PATIENCE: "8" }).status).toBe(1);

    const command = [`${DRIVERS}/session.sh`, "nds-thumb", "doctor", "--file-manager", "nemo", game.path];
    const before = user.attempt(command, { env });
    expect(problemsIn(before)).toEqual([expect.stringContaining(`may draw no icons while ${user.home}/.cache`)]);
    user.sh(commandsIn(before).join("\n"));
    user.run(command, { env });
    expectSuccess(openWindow(user, "nemo", [game], env));
  },
);

it.each([
  ["nautilus", undefined],
  ["nemo", "elsewhere"],
])("%s draws after two rounds of the doctor, where ~/.cache hides root's thumbnails", async (manager, cacheHome) => {
  const user = newUser();
  const game = await addGame(user, "a.nds");
  const env = { XDG_CACHE_HOME: cacheHome && `${user.home}/${cacheHome}` };
  user.sh("mkdir elsewhere; sudo mkdir -m 700 .cache .cache/thumbnails");
  const command = [`${DRIVERS}/session.sh`, "nds-thumb", "doctor", "--file-manager", manager, game.path];

  const first = user.attempt(command, { env });
  expect(first.stdout).not.toContain("should get an icon");
  expect(first.stdout).toContain(`run: nds-thumb doctor --file-manager ${manager}\n`);
  user.sh(commandsIn(first).join("\n"));

  const second = user.attempt(command, { env });
  expect(second.stdout).toContain("should get an icon once you have run that");
  user.sh(commandsIn(second).join("\n"));
  expectSuccess(openWindow(user, manager, [game], env));
});

it("a ROM with the logo keeps its icon where another type has taken *.nds, and the doctor agrees", async () => {
  const user = newUser();
  const game = await addGame(user, "a.nds");
  user.sh(RIVAL_TYPE);
  expectFromFactory(user, game);
  user.run(["nds-thumb", "doctor", game.path]);
});

it("Nemo's switch for one folder overrides its general setting, and the doctor agrees", async () => {
  const user = newUser();
  const game = await addGame(user, "a.nds");
  inSession(
    user,
    `gsettings set org.nemo.preferences show-image-thumbnails never
    gio set Games metadata::show-thumbnails true; nds-thumb doctor --file-manager nemo Games`,
  );
  expectSuccess(openWindow(user, "nemo", [game]));
});
