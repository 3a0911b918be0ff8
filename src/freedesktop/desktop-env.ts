/** The terminal of a snap or a Flatpak, such as VS Code, points variables into its own folders, where no desktop looks. */
import { type Env, isWithin } from "../system/names.ts";

const REDIRECTED = /^(XDG_\w+_(HOME|DIRS)|GSETTINGS_SCHEMA_DIR|GIO_MODULE_DIR)$/;

/** The environment as the desktop has it. */
export function desktopEnv(env: Env): Env {
  const restored: Record<string, string | undefined> = { ...env, HOME: realHome(env) };
  const isPrivate = (path: string): boolean =>
    isWithin("/snap", path) || isWithin(`${restored.HOME}/snap`, path) || path.includes("/.var/app/");

  for (const [name, value = ""] of Object.entries(env)) {
    const paths = value.split(":");
    if (!REDIRECTED.test(name) || !paths.some(isPrivate)) continue;
    const saved = env[`HOST_${name}`] ?? env[`${name}_VSCODE_SNAP_ORIG`];
    const remaining = paths.filter((path) => !isPrivate(path)).join(":");
    restored[name] = (saved ?? remaining) || undefined;
  }
  return restored;
}

function realHome({ HOME, SNAP_REAL_HOME }: Env): string | undefined {
  if (!HOME || !SNAP_REAL_HOME) return HOME;
  return isWithin(`${SNAP_REAL_HOME}/snap`, HOME) ? SNAP_REAL_HOME : HOME;
}
