/**
 * The terminal of a snap or a Flatpak, such as VS Code, points variables into its own folders, where no desktop looks.
 * So does a Distrobox that has a home folder of its own.
 */
import { type Env, isWithin } from "../system/names.ts";

const REDIRECTED = /^(XDG_\w+_(HOME|DIRS)|GSETTINGS_SCHEMA_DIR|GIO_MODULE_DIR)$/;

/** The environment as the desktop has it. */
export function desktopEnv(env: Env): Env {
  const HOME = realHome(env);
  const restored: Record<string, string | undefined> = { ...env, HOME };
  const privateFolders = ["/snap", `${HOME}/snap`];
  if (env.HOME && env.HOME !== HOME) privateFolders.push(env.HOME);
  const isPrivate = (path: string): boolean =>
    path.includes("/.var/app/") || privateFolders.some((folder) => isWithin(folder, path));

  for (const [name, value = ""] of Object.entries(env)) {
    const paths = value.split(":");
    if (!REDIRECTED.test(name) || !paths.some(isPrivate)) continue;
    const saved = env[`HOST_${name}`] ?? env[`${name}_VSCODE_SNAP_ORIG`];
    const remaining = paths.filter((path) => !isPrivate(path)).join(":");
    restored[name] = (saved ?? remaining) || undefined;
  }
  return restored;
}

function realHome({ HOME, SNAP_REAL_HOME, DISTROBOX_HOST_HOME }: Env): string | undefined {
  if (DISTROBOX_HOST_HOME) return DISTROBOX_HOST_HOME;
  if (!HOME || !SNAP_REAL_HOME) return HOME;
  return isWithin(`${SNAP_REAL_HOME}/snap`, HOME) ? SNAP_REAL_HOME : HOME;
}
