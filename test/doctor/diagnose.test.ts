/** What the doctor reads from files alone. test/desktop/ holds it to the real file managers. */
import { chmodSync, rmSync, truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { putOthersThumbnail } from "../support/cache.ts";
import { call } from "../support/call.ts";
import { commandsIn, problemsIn } from "../support/doctor.ts";
import { ENTRY, setUp } from "../support/installer.ts";
import { buildHeader, buildRom } from "../../fixtures/rom-builder.ts";
import { expectFailure, expectSuccess, run } from "../support/run.ts";
import { put, putPrograms } from "../support/scratch.ts";

describe("after install --user", () => {
  async function installed(files = {}, options = {}) {
    const place = setUp(options);
    const env = { XDG_DATA_DIRS: `${place.home}/share`, XDG_CONFIG_DIRS: `${place.home}/etc` };
    expectSuccess(await place.command(["install", "--user"], env));
    put(place.home, { "roms/a.nds": buildRom(), "share/dbus-1/services/a.Thumbnailer1.service": "", ...files });
    const doctor = (manager, path = "roms/a.nds") => place.command(["doctor", "--file-manager", manager, path], env);
    return { ...place, env, doctor };
  }

  /** A real mount would need a server, so the list of mounts is edited on its way to the doctor. */
  async function withShare(type, files = {}) {
    const { home, env, commandWith } = await installed(files);
    put(home, {
      "share.cjs": `const fs = require("fs"), read = fs.readFileSync;
        const share = "nas:/ ${home}/roms ${type} rw 0 0\\n";
        fs.readFileSync = (path, how) => (path === "/proc/self/mounts" ? read(path, how) + share : read(path, how));`,
    });
    const doctor = (manager, ...path) =>
      commandWith(`${home}/share.cjs`, ["doctor", "--file-manager", manager, ...path], env);
    return { home, doctor };
  }

  const doctorOnShare = async (type, manager, files?) => (await withShare(type, files)).doctor(manager, "roms/a.nds");

  it("with no folder, says that it left out the file manager's failure records on a FUSE mount", async () => {
    const { home, doctor } = await withShare("fuse.mergerfs");
    expect(doctor("caja").stdout).not.toContain("FUSE");
    putOthersThumbnail(home, "fail/mate-thumbnail-factory", `${home}/roms/a.nds`);
    const { stdout } = expectSuccess(doctor("caja"));
    expect(stdout).toMatch(/Notes:[^]*FUSE mount were not checked[^]*not everything could be checked/);
    expect(stdout).toContain(` doctor --file-manager caja ${home}/roms\n`);
    expect(doctor("caja", "roms").stdout).toContain("once failed on the ROM");
    expect(doctor("thunar").stdout).not.toContain("FUSE");
  });

  it("names a share's folder with a failed ROM in that note, before one with a failed zip", async () => {
    const { home, doctor } = await withShare("nfs4", { "roms/backups/a.zip": "", "roms/games/a.nds": "" });
    putOthersThumbnail(home, "fail/mate-thumbnail-factory", `${home}/roms/backups/a.zip`);
    expect(doctor("caja").stdout).toContain(` ${home}/roms/backups\n`);
    putOthersThumbnail(home, "fail/mate-thumbnail-factory", `${home}/roms/games/a.nds`);
    expect(doctor("caja").stdout).toContain(` ${home}/roms/games\n`);
  });

  it("says when a ROM is on a network share", async () => {
    expect(problemsIn(await doctorOnShare("nfs4", "dolphin"))).toEqual([
      expect.stringContaining("on a network share (nfs4)"),
    ]);
  });

  it("says so if Dolphin's version cannot be checked", async () => {
    const { stdout } = expectSuccess(await (await installed()).doctor("dolphin"));
    expect(stdout).toMatch(/Notes:[^]*Dolphin's version could not be checked[^]*not everything could be checked/);
  });

  it("does not advise `cache` on a GVfs share, where that cannot help", async () => {
    const always = '<property name="misc-thumbnail-mode" value="THUNAR_THUMBNAIL_MODE_ALWAYS"/>';
    const files = { ".config/xfce4/xfconf/xfce-perchannel-xml/thunar.xml": always };
    expect(expectSuccess(await doctorOnShare("fuse.gvfsd-fuse", "thunar", files)).stdout).toMatch(
      /out of date:\n {2}1\. Restart Thunar.*\n {2}2\. For icons on the desktop.*\n$/,
    );
  });

  it("PCManFM-Qt does not go by libfm.conf", async () => {
    const { doctor } = await installed({ ".config/libfm/libfm.conf": "[ui]\nshow_thumbnail=0\n" });
    expect([await doctor("pcmanfm"), await doctor("pcmanfm-qt")].map(problemsIn)).toEqual([
      ["Previews are off in PCManFM"],
      [],
    ]);
  });

  it("a fix runs where it is printed, under npx too, and installs in the same place", async () => {
    const { home, copy, env, command } = await installed(
      { ".local/lib/nds-thumb/dist/nds-thumb.cjs": "" },
      { realTrials: true },
    );
    chmodSync(`${put(copy, { "node_modules/.bin/nds-thumb": "" })}/node_modules/.bin/nds-thumb`, 0o755);
    const doctor = () =>
      command(["doctor"], { ...env, XDG_CURRENT_DESKTOP: "MATE", PATH: `${copy}/node_modules/.bin` });
    const commands = commandsIn(await doctor());
    expect(commands).toEqual([expect.stringMatching(/ install --user$/)]);
    expectSuccess(run(home, ["sh", "-c", commands[0]], { env }));
    expect(expectSuccess(await doctor()).stdout).toContain("No problem was found");
  });

  it("tells the ROMs that a command will fix from the others, by cause", async () => {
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
    const { home, doctor } = await installed();
    truncateSync(`${put(`${home}/roms`, files)}/big.nds`, 2 ** 21);
    const { status, stdout } = await doctor("nemo", "roms");
    expect(status).toBe(1);
    expect(stdout.replace(/^- .*(not checked|cannot be read).*\n/gm, "")).toBe(`Checking roms for Nemo.

Problems that the commands below should fix:
- Nemo skips files over 1 MiB. Raising that limit applies to every kind of file.
    1 ROM: big.nds

Problems that the doctor has no command for:
- The file is cut short, and its icon is missing.
    2 ROMs: d.nds, e.nds

Notes:
- This ROM has no banner, so it has no icon.
    2 ROMs: b, sub/c.nds

Close Nemo, then run:
  gsettings set org.nemo.preferences thumbnail-limit 4294967296
Then restart Nemo: nemo -q

2 of 6 ROMs should get an icon once you have run that, and 4 will not.
`);
  });

  it("words success as success, and says when a folder has no ROM", async () => {
    const { doctor } = await installed({ "roms/b.nds": buildRom(), "roms/._b.nds": "x", "texts/a.txt": "" });
    expect(expectSuccess(await doctor("caja", "roms")).stdout).toContain(
      "\nAll 2 ROMs should get an icon.\nNo problem was found",
    );
    expect(expectSuccess(await doctor("caja")).stdout).toContain("\nThe ROM should get an icon.\n");
    expect(expectSuccess(await doctor("caja", "texts")).stdout).toMatch(
      /\nNo Nintendo DS ROM was found in this folder.\n$/,
    );
    expect(await doctor("caja", "texts/a.txt")).toMatchObject({
      status: 1,
      stdout: expect.stringContaining("will get no icon"),
    });
  });

  it("says of a mistyped path only that it is not there", async () => {
    const result = await (await installed()).doctor("caja", "rmos");
    expectFailure(result, "rmos", "no such file or folder");
    expect(result.stdout).toBe("");
  });

  it("does not call a collection broken for one ROM that has no icon, though it exits 1", async () => {
    const { doctor } = await installed({ "roms/bare.nds": buildHeader({ bannerOffset: 0 }) });
    const { status, stdout } = await doctor("caja", "roms");
    expect(stdout).toContain("1 of 2 ROMs should get an icon. The other has none to show.\nNo problem was found");
    expect(stdout).not.toContain("Problems");
    expect(status).toBe(1);
  });

  it.each([
    ["Excludes=/other;~/roms/", "a.nds"],
    ["Excludes=$HOME", "a.nds"],
    ["Locations=~/Pictures", "a.nds"],
    ["Locations=~/rom\nExcludes=~/roms/a\\;b", "a;b/$HOME ~/a.nds"],
  ])("sees that tumbler skips a folder with %j, and lets it in", async (lines, name) => {
    const { home, env, command, doctor } = await installed({
      "etc/tumbler/tumbler.rc": `[DesktopThumbnailer]\n${lines}\n`,
      [`roms/${name}`]: buildRom(),
    });
    const before = await doctor("thunar", `roms/${name}`);
    expect(problemsIn(before)).toEqual(lines.split("\n").map(() => expect.stringContaining("skips the folder")));
    expect((await command(["doctor", "--file-manager", "thunar"], env)).stdout).toContain("in some folders");
    expectSuccess(run(home, ["sh", "-ec", commandsIn(before).join("\n")], { env }));
    expectSuccess(await doctor("thunar", `roms/${name}`));
  });

  it("is content with tumbler's lists where they let the folder in", async () => {
    const rc = "[DesktopThumbnailer]\nLocations=/a;~\nExcludes=~/rom\n[Other]\nExcludes=~\n";
    expectSuccess(await (await installed({ "etc/tumbler/tumbler.rc": rc })).doctor("thunar"));
  });

  it("gives two fixes for tumbler, of which neither undoes the other", async () => {
    const { home, env, doctor } = await installed({
      "etc/tumbler/tumbler.rc": "[DesktopThumbnailer]\nDisabled=true\nMaxFileSize=9\n",
    });
    const commands = commandsIn(await doctor("thunar"));
    expect(commands).toHaveLength(2);
    expectSuccess(run(home, ["sh", "-ec", commands.join("\n")], { env }));
    expectSuccess(await doctor("thunar"));
  });
});

describe.each([
  ["LXDE", "PCManFM", { ".config/libfm/libfm.conf": "[ui]\nshow_thumbnail=0\n" }],
  ["LXQt", "PCManFM-Qt", { ".config/pcmanfm-qt/lxqt/settings.conf": "[Thumbnail]\nShowThumbnails=false\n" }],
  ["LXQt", "PCManFM-Qt", { ".config/pcmanfm-qt/lxqt/settings.conf": "[Thumbnail]\nMaxExternalThumbnailFileSize=1\n" }],
])("on %s, where %s draws the desktop (%#)", (XDG_CURRENT_DESKTOP, name, settings) => {
  const env = { XDG_CURRENT_DESKTOP };

  it("the installer and the doctor say to log out", async () => {
    const { command } = setUp();
    const sentence = `og out and in again, to restart ${name}.\n`;
    expect((await command(["doctor"], env)).stdout).toContain(`\nThen l${sentence}`);
    expect((await command(["install"], env)).stdout).toContain(`\nL${sentence}`);
    expect((await command(["doctor"], env)).stdout).toMatch(new RegExp(`1\\. Draw .*\n  2\\. L${sentence}$`));
    expect((await command(["install", "--file-manager", name], { XDG_CURRENT_DESKTOP: "sway" })).stdout).toContain(
      `\nRestart ${name}, or log out and in again.\n`,
    );
  });

  it("they point to its Preferences, and not to the file that it would write over", async () => {
    const { home, command } = setUp();
    put(home, settings);
    for (const action of ["install", "doctor"]) {
      const { stdout } = await command([action], env);
      expect(stdout).toContain(`To change that, open Edit > Preferences in ${name}.\n`);
      expect(stdout).not.toContain(".conf");
    }
  });

  it("the doctor does not say to close it, and expects the icon after its advice", async () => {
    const { home, command } = setUp();
    put(home, { ...settings, "roms/a.nds": buildRom() });
    const before = await command(["doctor", "roms"], env);
    expect(before.stdout).not.toContain("Close");
    expect(commandsIn(before)).toEqual([expect.stringMatching(/ install$/)]);
    expectSuccess(await command(["install"], env));
    const { status, stdout } = await command(["doctor", "roms"], env);
    expect(stdout).toMatch(/Preferences[^]*\nThe ROM should get an icon once you have done that\.\n$/);
    expect(status).toBe(1);
  });
});

it("the installer says to restart after its fixes, because Dolphin reads its list of previews when it starts", async () => {
  const { home, command } = setUp();
  put(home, { ".config/dolphinrc": "[PreviewSettings]\nPlugins=imagethumbnail\n" });
  const { stdout } = expectSuccess(await command(["install"], { XDG_CURRENT_DESKTOP: "KDE" }));
  expect(stdout).toMatch(/list of previews lacks .* To fix that, run: .*\nRestart Dolphin/);
});

it.each(["sway", "i3", "Hyprland"])("under %s, with Thunar alone, says that it needs tumbler", async (desktop) => {
  const { copy, command } = setUp();
  putPrograms(copy, { thunar: "" });
  for (const action of ["install", "doctor"]) {
    const { stdout } = await command([action], { XDG_CURRENT_DESKTOP: desktop });
    expect(stdout).toContain("tumbler, which makes Thunar's thumbnails, is not installed");
  }
});

it("offers logging out where the file manager is not known", async () => {
  const { stdout } = await setUp().command(["install"], { XDG_CURRENT_DESKTOP: "labwc:wlroots" });
  expect(stdout).toContain("\nRestart your file manager, or log out and in again.\n");
});

it("every command goes by the file manager that the install remembers, unless it is given another", async () => {
  const { home, command } = setUp();
  const onGnome = (...args) => command(args, { XDG_CURRENT_DESKTOP: "GNOME" });
  expectSuccess(await onGnome("install", "--user", "--file-manager", "dolphin"));
  expect(expectSuccess(await onGnome("doctor")).stdout).toMatch(/^Checking a sample ROM for Dolphin/);
  expect((await onGnome("doctor", "--file-manager", "caja")).stdout).toMatch(/^Checking a sample ROM for Caja/);
  expect((await onGnome("install", "--prefix", `${home}/other`)).stdout).toContain("Restart Dolphin");
});

it("with no entry of ours, also sets aside a thumbnailer that would hide ours", async () => {
  const { home, copy, command } = setUp();
  expectSuccess(await command(["install", "--user"]));
  rmSync(`${home}/.local/${ENTRY}`);
  const other = "[Thumbnailer Entry]\nExec=/bin/true\nMimeType=application/x-nintendo-ds-rom;\n";
  put(home, { ".local/share/thumbnailers/other.thumbnailer": other });
  const result = await call(home, ["doctor", "--file-manager", "caja"], {
    env: { PATH: copy, XDG_DATA_DIRS: `${home}/share` },
    program: `${home}/.local/lib/nds-thumb/dist/nds-thumb.cjs`,
  });
  expect(commandsIn(result)).toEqual([expect.stringMatching(/^mv .*other/), expect.stringContaining(" install ")]);
});
