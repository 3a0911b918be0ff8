import { gsettingsPreviews } from "./gsettings.ts";
import { type FileManager, NO_GVFS_PATH } from "./profile.ts";

const previews = gsettingsPreviews("org.mate.caja.preferences", "org.mate.thumbnailers");

export const caja: FileManager = {
  id: "caja",
  name: "Caja",
  launchers: ["caja", "caja-folder-handler"],
  desktops: ["mate"],
  restart: "caja -q",
  isSandboxed: () => false,
  picks: "by-rank-if-runnable",
  runsScript: true,
  showsAnyCachedThumbnail: true,
  failureFolder: "mate-thumbnail-factory",
  settings: (type, env) => ({ ...previews(type, env), remote: NO_GVFS_PATH }),
  missingRequirement: () => null,
};
