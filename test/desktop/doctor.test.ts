/** Each link is broken in turn, and mended by the very command that the doctor prints. */
import { beforeEach, expect, it } from "vitest";
import { putFailureRecord } from "../support/cache.ts";
import { buildHeader } from "../support/rom-builder.ts";
import { put } from "../support/scratch.ts";
import { buildZip } from "../support/zip-builder.ts";
import { ENTRY, installForTest, newUser, root } from "./machine.ts";
import { addGame, expectFromFactory, inSession } from "./thumbnails.ts";

beforeEach(installForTest);

const brokenLinks = ({ stdout }) => Array.from(stdout.matchAll(/^BROKEN (\w+)/gm), ([, link]) => link);
const mendOf = ({ stdout }) => /^BROKEN .*\n +run: +(.*)$/m.exec(stdout)[1];
const USER_ENTRIES = "mkdir -p .local/share/thumbnailers; cd .local/share/thumbnailers";
const THUNAR_OFF = "xfconf-query -c thunar -p /misc-thumbnail-mode -n -t string -s THUNAR_THUMBNAIL_MODE_NEVER";

it("finds nothing broken after an install, and changes nothing", async () => {
  const user = newUser();
  const { path } = await addGame(user, "a.nds");
  const state = () => root(`find ${user.home} /usr/local -type f -printf '%p %T@\\n'`);
  const before = state();
  for (const manager of ["nautilus", "nemo", "caja", "thunar", "pcmanfm"]) {
    expect(user.run(["nds-thumb", "doctor", "--file-manager", manager, path]).stdout).not.toMatch(/not checked|BROKEN/);
  }
  user.run(["nds-thumb", "doctor"]);
  expect(state()).toBe(before);
});

it.each([
  { link: "type", cause: "lacks our rules", by: "sudo rm -r /usr/local/share/mime", name: "it's $(a).dsi" },
  { link: "type", cause: "application/zip", name: "it's caf\udce9.zip", pack: (rom) => buildZip({ "a.nds": rom }) },
  { link: "entry", cause: "gnome-nds-thumbnailer.thumbnailer is used", by: `sudo rm ${ENTRY}` },
  {
    link: "entry",
    cause: "can hide",
    by: `${USER_ENTRIES}; cp /usr/share/thumbnailers/gnome-nds-* 'a rival.thumbnailer'`,
  },
  { link: "program", cause: "is missing", by: "sudo rm /usr/local/bin/nds-thumbnailer" },
  { link: "program", cause: "wrote no picture", by: "sudo cp /usr/bin/true /usr/local/bin/nds-thumbnailer" },
  { link: "sandbox", cause: "the sandbox cannot see", by: "nds-thumb install --user --force" },
  {
    link: "sandbox",
    cause: "the sandbox cannot see",
    by: "cp /usr/local/bin/nds-thumbnailer .; sudo ln -sf ~/nds-thumbnailer /usr/local/bin",
  },
  { link: "failures", cause: "cached failures", failed: true },
  { link: "failures", cause: "cached failures", failed: true, unnamed: true },
  {
    link: "previews",
    cause: "off in Nautilus",
    by: "gsettings set org.gnome.nautilus.preferences show-image-thumbnails never",
  },
  { link: "previews", cause: "all thumbnailers", by: "gsettings set org.gnome.desktop.thumbnailers disable-all true" },
  {
    link: "previews",
    cause: "thumbnails of application",
    by: `gsettings set org.gnome.desktop.thumbnailers disable "['a/b', 'application/x-nintendo-ds-rom']"`,
  },
  {
    link: "previews",
    cause: "off in Caja",
    manager: "caja",
    by: "gsettings set org.mate.caja.preferences show-image-thumbnails never",
  },
  { link: "previews", cause: "off in Thunar", manager: "thunar", by: `${THUNAR_OFF}; sleep 6`, settle: "sleep 6" },
  {
    link: "previews",
    cause: "off in PCManFM",
    manager: "pcmanfm",
    by: "mkdir .config/libfm; printf '[ui]\\nshow_thumbnail=0\\n' > .config/libfm/libfm.conf",
  },
  { link: "size", cause: "Nemo skips files over 1 MiB", manager: "nemo", size: 2 ** 29 },
])("mends $link: $cause (%#)", async ({ link, cause, by = ":", name = "a.nds", manager = "nautilus", ...more }) => {
  const user = newUser();
  const game = await addGame(user, name, more);
  if (more.failed) putFailureRecord(user.home, game.path);
  user.own();
  inSession(user, by);
  const doctor = ["nds-thumb", "doctor", "--file-manager", manager, ...(more.unnamed ? [] : [game.path])];
  const before = user.attempt(doctor);
  expect([before.status, brokenLinks(before)], before.stdout).toEqual([1, [link]]);
  expect(before.stdout).toContain(cause);

  inSession(user, `${mendOf(before)}; ${more.settle ?? ""}`);
  user.run(doctor);
  if (!more.pack) expectFromFactory(user, game);
});

it("tells a blocked bubblewrap from a program that the sandbox cannot see", () => {
  // In a user namespace the limit is that namespace's own, so the machine's stays as it is.
  const script = `echo 0 > /proc/sys/user/max_mnt_namespaces
    nds-thumb doctor > before || cat before
    eval "$(sed -n 's/^ *run: *//p' before)"
    nds-thumb doctor`;
  const result = newUser().run(["unshare", "--user", "--map-root-user", "sh", "-ec", script]);
  expect(brokenLinks(result)).toEqual(["sandbox"]);
  expect(result.stdout).toContain("bubblewrap itself is blocked");
});

it("mends a ROM on a network share", async () => {
  const user = newUser();
  const { path } = await addGame(user, "a.nds");
  // A real mount would need a server, so the list of mounts is edited on its way to the doctor.
  put(user.home, {
    "share.cjs": `const fs = require("fs"), read = fs.readFileSync;
      fs.readFileSync = (path, how) => path === "/proc/self/mounts" ? read(path, how) + "nas:/ ${user.home}/Games nfs4 rw 0 0\\n" : read(path, how);`,
  });
  const options = { env: { NODE_OPTIONS: `--require ${user.home}/share.cjs` } };
  const before = user.attempt(["nds-thumb", "doctor", path], options);
  expect([before.status, brokenLinks(before)]).toEqual([1, ["location"]]);
  user.sh(mendOf(before));
  user.run(["nds-thumb", "doctor", path], options);
});

it("says when a ROM has no icon", () => {
  const user = newUser();
  put(user.home, { "bare.nds": buildHeader({ bannerOffset: 0 }) });
  const result = user.attempt(["nds-thumb", "doctor", "bare.nds"]);
  expect([result.status, brokenLinks(result)]).toEqual([1, ["icon"]]);
});

it.each([
  ["22.12.3", ["version"]],
  ["24.12.0", []],
])("goes by the version that Dolphin prints: %s", (version, links) => {
  const user = newUser();
  user.sh(
    `printf '#!/bin/sh\\necho dolphin ${version}\\n' > ${user.nvm}/bin/dolphin; chmod +x ${user.nvm}/bin/dolphin`,
  );
  expect(brokenLinks(user.attempt(["nds-thumb", "doctor"], { env: { XDG_CURRENT_DESKTOP: "KDE" } }))).toEqual(links);
});
