import type { Env } from "../system/names.ts";
import { versionOf } from "../system/programs.ts";
import { gsetting, gsettingsPreviews } from "./gsettings.ts";
import { type FileManager, NO_GVFS_PATH, type Settings } from "./profile.ts";

const PREFERENCES = "org.nemo.preferences";
const previews = gsettingsPreviews(PREFERENCES, "org.cinnamon.desktop.thumbnailers");

/** The sandbox came with cinnamon-desktop 6.7, whose version Nemo keeps step with. */
function isSandboxed(env: Env): boolean {
  return versionOf("nemo", env) >= 607;
}

function settings(type: string, env: Env): Settings {
  const bytes = Number(/\d+$/.exec(gsetting(PREFERENCES, "thumbnail-limit", env) ?? "")?.[0] ?? 1024 ** 2);
  // To 4 GiB, which no ROM passes. It applies to every file type.
  const fix = `gsettings set ${PREFERENCES} thumbnail-limit 4294967296`;
  const { remote, ...rest } = previews(type, env);
  return {
    ...rest,
    sizeLimit: { bytes, fix, showsCached: true },
    remote: versionOf("nemo", env) < 600 ? NO_GVFS_PATH : remote,
  };
}

export const nemo: FileManager = {
  id: "nemo",
  name: "Nemo",
  launchers: ["nemo"],
  desktops: ["x-cinnamon", "cinnamon"],
  restart: "nemo -q",
  isSandboxed,
  picks: "by-rank-if-runnable",
  runsScript: true,
  showsAnyCachedThumbnail: true,
  failureFolder: "gnome-thumbnail-factory",
  settings,
  missingRequirement: () => null,
};
