/** test/desktop/settings/ shows that the real file managers go by these. */
import { expect, it } from "vitest";
import { FILE_MANAGERS } from "../../src/file-managers/all.ts";
import { putPrograms, scratch } from "../support/scratch.ts";

const TYPE = "application/x-nintendo-ds-rom";
const profile = (id) => FILE_MANAGERS.find((manager) => manager.id === id);

function desktop({ files = {}, gsettings = {}, programs = {}, env = {} } = {}) {
  const values = { "show-image-thumbnails": "'local-only'", "disable-all": "false", disable: "@as []", ...gsettings };
  const HOME = scratch({
    ...files,
    ...Object.fromEntries(Object.entries(values).map(([key, value]) => [`keys/${key}`, value])),
  });
  putPrograms(HOME, { gsettings: `cat ${HOME}/keys/$3`, ...programs });
  return { HOME, PATH: HOME, XDG_CONFIG_DIRS: `${HOME}/etc`, XDG_DATA_DIRS: `${HOME}/share`, ...env };
}

const thunarXml = (name, value) => ({
  ".config/xfce4/xfconf/xfce-perchannel-xml/thunar.xml": `<property name="${name}" type="a" value="${value}"/>`,
});
const fixWith = (text) => ({ fix: expect.stringContaining(text) });
const noFix = expect.toSatisfy((blocker) => typeof blocker?.text === "string" && blocker.fix === undefined);

it.each(FILE_MANAGERS.map(({ id }) => id))("by default, %s has previews on", (id) => {
  const { off, isUnreadable = false, sizeLimit } = profile(id).settings(TYPE, desktop());
  expect(off).toEqual([]);
  expect(isUnreadable).toBe(false);
  expect(sizeLimit?.bytes).toEqual(id === "nemo" ? 2 ** 20 : undefined);
});

it.each([
  ["nautilus", {}, { remote: fixWith("show-image-thumbnails always") }],
  ["nautilus", { programs: { gsettings: "exit 1" } }, { off: [], isUnreadable: true }],
  ["nautilus", { gsettings: { "show-image-thumbnails": "'always'" } }, { remote: null }],
  [
    "caja",
    { gsettings: { "show-image-thumbnails": "'never'", "disable-all": "true" } },
    { off: [fixWith("local-only"), fixWith("disable-all false")], remote: noFix },
  ],
  [
    "nemo",
    { gsettings: { disable: `['a/b', '${TYPE}', 'application/zip']` } },
    { off: [fixWith(`disable '['\\''a/b'\\'']'`)] },
  ],
  [
    "nemo",
    { gsettings: { "thumbnail-limit": "uint64 4096" }, programs: { nemo: "echo 5.8" } },
    { sizeLimit: { bytes: 4096 }, remote: noFix },
  ],
  ["nemo", { programs: { nemo: "echo 6.0" } }, { remote: fixWith("always") }],
  [
    "thunar",
    { files: thunarXml("misc-thumbnail-mode", "THUNAR_THUMBNAIL_MODE_NEVER") },
    { off: [fixWith("ONLY_LOCAL")], remote: fixWith("ALWAYS") },
  ],
  ["thunar", { files: thunarXml("misc-thumbnail-mode", "THUNAR_THUMBNAIL_MODE_ALWAYS") }, { off: [], remote: null }],
  [
    "thunar",
    {
      files: {
        ...thunarXml("misc-thumbnail-max-file-size", "9"),
        ".config/tumbler/tumbler.rc": "[DesktopThumbnailer]\nMaxFileSize=5",
      },
    },
    { sizeLimit: { bytes: 5, ...fixWith("-s 0 && mkdir") } },
  ],
  ["thunar", { files: thunarXml("misc-thumbnail-max-file-size", "0") }, { sizeLimit: null }],
  [
    "pcmanfm-qt",
    {
      files: {
        ".config/pcmanfm-qt/lxqt/settings.conf": "[Thumbnail]\nShowThumbnails=false\nMaxExternalThumbnailFileSize=0",
      },
    },
    { off: [fixWith("/lxqt/")], sizeLimit: { bytes: 0 } },
  ],
  [
    "pcmanfm-qt",
    {
      files: { "etc/pcmanfm-qt/lxqt/settings.conf": "[Thumbnail]\nMaxExternalThumbnailFileSize=2" },
      env: { XDG_CURRENT_DESKTOP: "LXQt" },
    },
    { sizeLimit: { bytes: 2048, ...fixWith(".config/pcmanfm-qt/lxqt/") } },
  ],
  [
    "pcmanfm-qt",
    { files: { "etc/pcmanfm-qt/default/settings.conf": "[Thumbnail]\nShowThumbnails=false" } },
    { off: [fixWith("/default/")] },
  ],
  [
    "dolphin",
    {
      files: { ".config/dolphinrc": "[PreviewSettings]\nPlugins=a,b\nMaximumSize=7" },
      programs: { kwriteconfig6: "" },
    },
    {
      off: [fixWith("dolphinrc --group PreviewSettings --key Plugins a,b,nds-icon-thumbnailer")],
      sizeLimit: { bytes: 7, ...fixWith("--file dolphinrc") },
      remote: fixWith("--file kdeglobals"),
    },
  ],
  [
    "dolphin",
    { files: { ".config/kdeglobals": "[PreviewSettings]\nPlugins=a" } },
    { off: [fixWith(".config/dolphinrc")] },
  ],
  [
    "dolphin",
    {
      files: {
        ".config/kdeglobals":
          "[PreviewSettings]\nPlugins=nds-icon-thumbnailer\nMaximumSize=0\nMaximumRemoteSize=536870912",
      },
    },
    { off: [], sizeLimit: null, remote: null },
  ],
])("%s with %j", (id, setUp, expected) => {
  expect(profile(id).settings(TYPE, desktop(setUp))).toMatchObject(expected);
});

it.each([
  ["dolphin", { programs: { dolphin: "echo 24.05" } }, "upgrade it"],
  ["dolphin", { programs: { dolphin: "echo 24.08" } }, null],
  ["thunar", {}, "tumbler"],
  ["thunar", { files: { "share/dbus-1/services/a.Thumbnailer1.service": "" } }, null],
])("%s with %j needs: %s", (id, setUp, need) => {
  expect(profile(id).missingRequirement(desktop(setUp))).toEqual(
    need && expect.objectContaining({ text: expect.stringContaining(need) }),
  );
});

it("knows which of them have a sandbox, run the script, and show any cached thumbnail", () => {
  const those = (has) =>
    FILE_MANAGERS.filter(has)
      .map(({ id }) => id)
      .join(" ");
  const withNemo = (version) => desktop({ programs: { nemo: `echo ${version}`, bwrap: "" } });
  expect(["6.6", "6.7"].map(withNemo).map((env) => those(({ isSandboxed }) => isSandboxed(env)))).toEqual([
    "nautilus",
    "nautilus nemo",
  ]);
  expect(profile("nemo").isSandboxed(withNemo("no display; exit 1"))).toBe(null);
  expect(profile("nemo").isSandboxed(desktop({ programs: { nemo: "echo 6.7" } }))).toBe(false);
  expect(those(({ runsScript }) => !runsScript)).toBe("dolphin cosmic-files");
  expect(those(({ showsAnyCachedThumbnail }) => !showsAnyCachedThumbnail)).toBe("thunar dolphin");
});

it("reads ~name in tumbler's lists as that user's home folder", () => {
  const env = desktop({ files: { ".config/tumbler/tumbler.rc": "[DesktopThumbnailer]\nExcludes=~root/roms" } });
  expect(profile("thunar").folderSettings(["/root/roms", "/roms"], env).blockers).toMatchObject([
    { folders: ["/root/roms"] },
  ]);
});

it.each([
  [{}, ["/off"]],
  [{ "inherit-show-thumbnails": "true" }, ["/off", "/off/below"]],
  [{ "ignore-view-metadata": "true" }, undefined],
])("with %j, Nemo's switch for one folder covers %j", (gsettings, expected) => {
  const gio = `shift 3; for uri; do echo "uri: $uri"
    case $uri in */off) echo "  metadata::show-thumbnails: false" ;; */on) echo "  metadata::show-thumbnails: true" ;; esac
  done`;
  const folders = ["/off", "/off/below", "/off/on", "/other"];
  expect(
    profile("nemo").folderSettings(folders, desktop({ gsettings, programs: { gio } })).blockers[0]?.folders,
  ).toEqual(expected);
});
