import { existsSync } from "node:fs";
import type { Env } from "../system/names.ts";
import { systemPath } from "../system/system-path.ts";

/** Distrobox also makes Toolbx's older file, so it comes first. install.sh goes by the same signs. */
const MARKERS = [
  { name: "a Flatpak", file: "/.flatpak-info" },
  { name: "Distrobox", file: "/.containersetupdone" },
  // Before Distrobox 1.6.
  { name: "Distrobox", file: "/run/.containersetupdone" },
  { name: "Toolbx", file: "/run/.toolbxenv" },
  { name: "Toolbx", file: "/run/.toolboxenv" },
];

/**
 * The container that this terminal is in, if it shares the home folder with a desktop but has a /usr of its own.
 * A plain container, such as a packager's, is none.
 */
export function containerName(env: Env): string | null {
  if (env.FLATPAK_ID) return "a Flatpak";
  return MARKERS.find(({ file }) => existsSync(systemPath(file, env)))?.name ?? null;
}

/** Where such a container shows a file of the desktop's system. */
export function onHost(path: string, env: Env): string {
  return systemPath(`/run/host${path}`, env);
}
