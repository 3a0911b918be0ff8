import { glibUri } from "../freedesktop/thumbnail-cache.ts";
import { gsettingsPreviews } from "./gsettings.ts";
import { type FileManager, GVFS_MOUNT, NFS_AND_SMB_MOUNTS } from "./profile.ts";

export const nautilus: FileManager = {
  id: "nautilus",
  name: "Nautilus",
  launchers: ["org.gnome.Nautilus", "nautilus", "nautilus-folder-handler"],
  desktops: ["gnome", "unity"],
  restart: "nautilus -q",
  isSandboxed: () => true,
  picks: "by-rank",
  runsScript: true,
  showsReadyMade: true,
  failureFolder: "gnome-thumbnail-factory",
  // What GIO calls filesystem::remote.
  remoteMounts: [GVFS_MOUNT, ...NFS_AND_SMB_MOUNTS, "fuse.sshfs"],
  cacheUri: glibUri,
  settings: gsettingsPreviews("org.gnome.nautilus.preferences", "org.gnome.desktop.thumbnailers"),
  lacks: () => null,
};
