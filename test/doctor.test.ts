/** What the doctor reads from files alone. test/desktop/ holds it to the real file managers. */
import { chmodSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FILE_MANAGERS } from "../src/file-managers/all.ts";
import { detectFileManager } from "../src/file-managers/detect.ts";
import { brokenLinks } from "./support/doctor.ts";
import { setUp } from "./support/installer.ts";
import { buildHeader, buildRom } from "./support/rom-builder.ts";
import { expectSuccess, run } from "./support/run.ts";
import { put, scratch } from "./support/scratch.ts";

const defaults = (list) => `[Default Applications]\ninode/directory=${list}\n`;

it.each([
  ["ubuntu:GNOME", {}, "nautilus"],
  ["LXQt", {}, "pcmanfm-qt"],
  ["COSMIC", {}, undefined],
  [
    "COSMIC",
    { "share/applications/mimeapps.list": defaults("cosmic-files.desktop;org.gnome.Nautilus.desktop") },
    undefined,
  ],
  ["sway", { "etc/mimeapps.list": defaults("thunar.desktop") }, "thunar"],
  ["Budgie:GNOME", { "share/applications/budgie-mimeapps.list": defaults("gone.desktop;thunar.desktop;") }, "thunar"],
  [
    "KDE",
    { "etc/mimeapps.list": defaults("thunar.desktop"), ".config/mimeapps.list": defaults("pcmanfm-qt.desktop") },
    "pcmanfm-qt",
  ],
  ["KDE", { ".config/mimeapps.list": defaults("nemo.desktop") }, "dolphin"],
])("under %s with %j, the file manager is %s", (desktop, files, id) => {
  const launchers = ["thunar", "pcmanfm-qt", "cosmic-files", "org.gnome.Nautilus"];
  const HOME = scratch({ ...files, nautilus: "" });
  put(HOME, Object.fromEntries(launchers.map((name) => [`share/applications/${name}.desktop`, ""])));
  chmodSync(`${HOME}/nautilus`, 0o755);
  const env = {
    HOME,
    PATH: HOME,
    XDG_CURRENT_DESKTOP: desktop,
    XDG_DATA_DIRS: `${HOME}/share`,
    XDG_CONFIG_DIRS: `${HOME}/etc`,
  };
  expect(detectFileManager(undefined, env)?.id).toBe(id);
});

it("names no file manager in the doctor, the installer or the commands", () => {
  const names = new RegExp(FILE_MANAGERS.map(({ id }) => id).join("|"), "i");
  const paths = ["doctor", "install", "cli"].flatMap((folder) =>
    readdirSync(`src/${folder}`).map((name) => `src/${folder}/${name}`),
  );
  expect(paths.filter((path) => names.test(readFileSync(path, "utf8")))).toEqual([]);
});

describe("after install --user", () => {
  function installed(files = {}) {
    const place = setUp();
    const env = { XDG_DATA_DIRS: `${place.home}/share`, XDG_CONFIG_DIRS: `${place.home}/etc` };
    expectSuccess(place.command(["install", "--user"], env));
    put(place.home, { "roms/a.nds": buildRom(), "share/dbus-1/services/a.Thumbnailer1.service": "", ...files });
    const doctor = (manager, path = "roms/a.nds", node?) =>
      place.command(["doctor", "--file-manager", manager, path], env, node);
    return { ...place, env, doctor };
  }

  it.each([
    ["fuse.gvfsd-fuse", ["nautilus", "nemo", "caja", "thunar", "pcmanfm", "pcmanfm-qt"]],
    ["nfs4", ["nautilus", "dolphin"]],
  ])("a mount of %s is remote to %j", (type, managers) => {
    const { home, doctor } = installed();
    // A real mount would need a server, so the list of mounts is edited on its way to the doctor.
    put(home, {
      "share.cjs": `const fs = require("fs"), read = fs.readFileSync;
        const share = "nas:/ ${home}/roms ${type} rw 0 0\\n";
        fs.readFileSync = (path, how) => (path === "/proc/self/mounts" ? read(path, how) + share : read(path, how));`,
    });
    const isRemote = (id) =>
      brokenLinks(doctor(id, "roms/a.nds", [process.execPath, "-r", `${home}/share.cjs`])).includes("location");
    expect(FILE_MANAGERS.map(({ id }) => id).filter(isRemote)).toEqual(managers);
  });

  it("PCManFM-Qt does not go by libfm.conf", () => {
    const { doctor } = installed({ ".config/libfm/libfm.conf": "[ui]\nshow_thumbnail=0\n" });
    expect(["pcmanfm", "pcmanfm-qt"].map((id) => brokenLinks(doctor(id)))).toEqual([["previews"], []]);
  });

  it("a mend runs where it is printed, under npx too, and installs in the same place", () => {
    const { home, copy, env, command } = installed({ ".local/lib/nds-thumb/dist/nds-thumb.cjs": "" });
    chmodSync(`${put(copy, { "node_modules/.bin/nds-thumb": "" })}/node_modules/.bin/nds-thumb`, 0o755);
    const doctor = () => command(["doctor"], { ...env, PATH: `${copy}/node_modules/.bin` });
    const [, mend] = /^BROKEN program.*\n +run: +(.* install --user)$/m.exec(doctor().stdout);
    expectSuccess(run(home, ["sh", "-c", mend], { env }));
    expect(expectSuccess(doctor()).stdout).toContain("The file manager is unknown");
  });

  it("a folder gets the set-up once, then the files that will get no icon, by cause", () => {
    const bare = buildHeader({ bannerOffset: 0 });
    const cut = (bannerOffset) => buildRom({ bannerOffset }).subarray(0, 0x400);
    const files = {
      b: bare,
      "sub/c.nds": bare,
      "d.nds": cut(0x800),
      "e.nds": cut(0x900),
      "big.nds": buildRom(),
      "a.txt": "",
    };
    const { home, doctor } = installed();
    truncateSync(`${put(`${home}/roms`, files)}/big.nds`, 2 ** 21);
    const { status, stdout } = doctor("nemo", "roms");
    expect([status, stdout.match(/^ok +entry/gm).length]).toEqual([1, 1]);
    expect(stdout.replace(/ +/g, " ")).toContain(`5 of 6 ROMs in ${home}/roms will get no icon.
BROKEN icon this ROM has no banner, so it has no icon
 - b
 - sub/c.nds
BROKEN icon truncated: the file ends before its banner
 - d.nds
 - e.nds
BROKEN size Nemo skips files over 1 MiB
 run: gsettings set org.nemo.preferences thumbnail-limit 4294967296
 - big.nds
`);
  });
});
