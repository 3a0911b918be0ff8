import { type Env, isWithin } from "../system/names.ts";

/** The terminal of a snap, such as VS Code, points these into the snap's own folders, where no desktop looks. */
const REDIRECTED = /^(XDG_\w+_(HOME|DIRS)|GSETTINGS_SCHEMA_DIR|GIO_MODULE_DIR)$/;

/** The environment as the desktop has it. */
export function outsideSnap(env: Env): Env {
  const { SNAP_REAL_HOME: realHome, HOME: ownHome = "" } = env;
  const HOME = realHome && isWithin(`${realHome}/snap`, ownHome) ? realHome : env.HOME;
  const isInSnap = (path: string): boolean => isWithin("/snap", path) || isWithin(`${HOME}/snap`, path);
  const restored = Object.entries(env).map(([name, value = ""]): [string, string | undefined] => {
    const paths = value.split(":");
    if (!REDIRECTED.test(name) || !paths.some(isInSnap)) return [name, value];
    return [name, (env[`${name}_VSCODE_SNAP_ORIG`] ?? paths.filter((path) => !isInSnap(path)).join(":")) || undefined];
  });
  return { ...Object.fromEntries(restored), HOME };
}
