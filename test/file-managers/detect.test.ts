/** What the doctor reads from files alone. test/desktop/ holds it to the real file managers. */
import { chmodSync } from "node:fs";
import { expect, it } from "vitest";
import { detectFileManager } from "../../src/file-managers/detect.ts";
import { put, putPrograms, scratch } from "../support/scratch.ts";

const defaults = (list) => `[Default Applications]\ninode/directory=${list}\n`;

it.each([
  ["ubuntu:GNOME", {}, "nautilus"],
  ["LXQt", { "pcmanfm-qt": "" }, "pcmanfm-qt"],
  ["COSMIC", { "cosmic-files": "" }, "cosmic-files"],
  ["LXQt", {}, "nautilus"],
  ["LXQt", { "etc/mimeapps.list": defaults("files.desktop") }, "nautilus"],
  ["LXQt", { thunar: "" }, "pcmanfm-qt"],
  ["LXQt", { ".flatpak-info": "" }, "pcmanfm-qt"],
  ["sway", { "etc/mimeapps.list": defaults("com.system76.CosmicFiles.desktop") }, "cosmic-files"],
  ["Pantheon", {}, undefined],
  ["sway", {}, "nautilus"],
  ["sway", { thunar: "" }, undefined],
  ["", {}, "nautilus"],
  ["Pantheon", { "share/applications/mimeapps.list": defaults("files.desktop;org.gnome.Nautilus.desktop") }, undefined],
  ["sway", { "etc/mimeapps.list": defaults("thunar.desktop") }, "thunar"],
  ["Budgie:GNOME", { "share/applications/budgie-mimeapps.list": defaults("gone.desktop;thunar.desktop;") }, "thunar"],
  [
    "KDE",
    { "etc/mimeapps.list": defaults("thunar.desktop"), ".config/mimeapps.list": defaults("pcmanfm-qt.desktop") },
    "pcmanfm-qt",
  ],
  ["KDE", { ".config/mimeapps.list": defaults("nemo.desktop"), dolphin: "" }, "dolphin"],
])("under %s with %j, the file manager is %s", (desktop, files, id) => {
  const launchers = ["thunar", "pcmanfm-qt", "files", "com.system76.CosmicFiles", "org.gnome.Nautilus"];
  const HOME = scratch({ ...files, nautilus: "" });
  put(HOME, Object.fromEntries(launchers.map((name) => [`share/applications/${name}.desktop`, ""])));
  for (const name of ["nautilus", ...Object.keys(files)]) chmodSync(`${HOME}/${name}`, 0o755);
  const env = {
    HOME,
    PATH: HOME,
    NDS_THUMB_TEST_ROOT: HOME,
    XDG_CURRENT_DESKTOP: desktop,
    XDG_DATA_DIRS: `${HOME}/share`,
    XDG_CONFIG_DIRS: `${HOME}/etc`,
  };
  expect(detectFileManager(undefined, env)?.id).toBe(id);
});

it("takes Nemo under Budgie:GNOME, where that is the only one installed", () => {
  const HOME = putPrograms(scratch(), { nemo: "" });
  const env = { HOME, PATH: HOME, NDS_THUMB_TEST_ROOT: HOME, XDG_CURRENT_DESKTOP: "Budgie:GNOME" };
  expect(detectFileManager(undefined, env).id).toBe("nemo");
});
