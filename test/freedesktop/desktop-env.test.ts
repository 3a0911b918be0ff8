import { expect, it } from "vitest";
import { desktopEnv } from "../../src/freedesktop/desktop-env.ts";

const HOME = "/home/a";

it.each([
  [
    { XDG_DATA_HOME: "/home/a/snapshots", OTHER: "/snap/code" },
    { XDG_DATA_HOME: "/home/a/snapshots", OTHER: "/snap/code" },
  ],
  [{ XDG_CONFIG_HOME: "/home/a/snap/code/1/.config" }, {}],
  [{ XDG_DATA_DIRS: "/snap/code/1/usr/share:/usr/share:/home/a/snap/code/1" }, { XDG_DATA_DIRS: "/usr/share" }],
  [
    { XDG_DATA_HOME: "/home/a/snap/code/1", XDG_DATA_HOME_VSCODE_SNAP_ORIG: "/data" },
    { XDG_DATA_HOME: "/data", XDG_DATA_HOME_VSCODE_SNAP_ORIG: "/data" },
  ],
  [
    { HOME: "/home/a/snap/app/1", SNAP_REAL_HOME: HOME, XDG_CACHE_HOME: "/home/a/snap/app/common" },
    { SNAP_REAL_HOME: HOME },
  ],
  [{ XDG_CACHE_HOME: "/home/a/.var/app/code/cache" }, {}],
  [
    { XDG_DATA_HOME: "/home/a/.var/app/code/data", HOST_XDG_DATA_HOME: "/data" },
    { XDG_DATA_HOME: "/data", HOST_XDG_DATA_HOME: "/data" },
  ],
  [{ SNAP_REAL_HOME: "/home/b" }, { SNAP_REAL_HOME: "/home/b" }],
])("%j becomes %j", (inside, outside) => {
  expect(desktopEnv({ HOME, ...inside })).toEqual({ HOME, ...outside });
});
