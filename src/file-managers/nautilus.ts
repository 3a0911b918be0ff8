import { gsettingsPreviews } from "./gsettings.ts";
import type { FileManager } from "./profile.ts";

const previews = gsettingsPreviews("org.gnome.nautilus.preferences", "org.gnome.desktop.thumbnailers");
/** What GIO calls filesystem::remote. */
const GIO_REMOTE = /^(fuse\.gvfsd-fuse|nfs4?|cifs|smb3|fuse\.sshfs)$/;

export const nautilus: FileManager = {
  id: "nautilus",
  name: "Nautilus",
  launchers: ["org.gnome.Nautilus", "nautilus", "nautilus-folder-handler"],
  desktops: ["gnome", "unity"],
  restart: "nautilus -q",
  isSandboxed: () => true,
  picks: "by-rank",
  runsScript: true,
  showsAnyCachedThumbnail: true,
  failureFolder: "gnome-thumbnail-factory",
  // Version 50 tries again, but Nautilus tells its version only where it has a display.
  obeysOldFailures: true,
  drawsCheckerboard: true,
  settings: (type, env) => ({ ...previews(type, env), remoteMounts: GIO_REMOTE }),
  missingRequirement: () => null,
};
