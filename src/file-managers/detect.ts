import { containerName } from "../freedesktop/container.ts";
import { defaultApplications } from "../freedesktop/mime.ts";
import { currentDesktops } from "../freedesktop/xdg.ts";
import { orNull } from "../system/failure.ts";
import { findProgram } from "../system/find-program.ts";
import type { Env } from "../system/names.ts";
import { FILE_MANAGERS } from "./all.ts";
import type { FileManager } from "./profile.ts";

/** Each of these has a file manager of its own, which is none that we know. */
const UNKNOWN_DESKTOPS = ["pantheon", "deepin", "dde", "ukui", "enlightenment"];

export function installedFileManagers(env: Env): FileManager[] {
  return FILE_MANAGERS.filter(({ id }) => findProgram(id, env.PATH));
}

/**
 * The one that is named, else the default for folders, else the desktop's own. The only one that is installed stands in
 * where the desktop has none, or its own is missing. Null if it is none that we know.
 */
export function detectFileManager(named: string | undefined, env: Env): FileManager | null {
  if (named) return FILE_MANAGERS.find(({ id }) => id === named) ?? null;
  const installed = installedFileManagers(env);
  const desktops = currentDesktops(env);
  const [own] = desktops.flatMap((desktop) => FILE_MANAGERS.filter((each) => each.desktops.includes(desktop)));
  const only = installed.length === 1 ? installed[0] : undefined;
  // A container's programs do not tell what the desktop has.
  const ofDesktop = own && only && !containerName(env) ? only : own;
  for (const { id, isInstalled } of orNull(() => defaultApplications("inode/directory", env)) ?? []) {
    const chosen = FILE_MANAGERS.find(({ launchers }) => launchers.includes(id));
    if (chosen && (isInstalled || installed.includes(chosen))) return chosen;
    // The default for folders may be an editor or a terminal; then go by the desktop.
    if (isInstalled) return ofDesktop ?? null;
  }
  if (desktops.some((desktop) => UNKNOWN_DESKTOPS.includes(desktop))) return ofDesktop ?? null;
  // Over SSH or under sudo no desktop is named, and one such as sway has no file manager of its own.
  return ofDesktop ?? only ?? null;
}

/** Whether the user can neither restart it nor edit its settings file, which it writes over when it ends. */
export function runsUntilLogout(manager: FileManager | null, env: Env): boolean {
  return manager?.drawsDesktop === true && currentDesktops(env).some((desktop) => manager.desktops.includes(desktop));
}
