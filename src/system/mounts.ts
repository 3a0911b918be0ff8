import { readFileSync, readlinkSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { orNull } from "./failure.ts";
import { isWithin, realPath, toBytes, toName } from "./names.ts";

export interface Mount {
  readonly type: string;
  readonly isReadOnly: boolean;
}

type MountFinder = (path: string) => Mount;

/** Any FUSE mount may be one, except those of a disk, whose type is fuseblk. */
const NETWORK_TYPES = /^(nfs\d?|cifs|smb\w*|ncpfs|afs|coda|9p|ceph|glusterfs|lustre|davfs2?|autofs|fuse(\..*)?)$/;
const MAX_LINKS = 40;

/** Reads the list of mounts once, and returns what finds the one that a path lies on. */
export function readMounts(): MountFinder {
  const mountAt = readMountTable();
  return (path) => mountAt(orNull(() => realPath(path)) ?? path);
}

/** Those that lead onto no network mount. It looks at nothing on one, because a dead share never answers. */
export function localPaths(paths: readonly string[]): string[] {
  const mountAt = readMountTable();
  return paths.filter((path) => isLocal(path, mountAt));
}

function isLocal(path: string, mountAt: MountFinder, linksLeft: number = MAX_LINKS): boolean {
  const names = path.split("/");
  let folder = "/";
  while (names.length > 0) {
    const next = join(folder, names.shift()!);
    if (NETWORK_TYPES.test(mountAt(next).type)) return false;
    const link = orNull(() => toName(readlinkSync(toBytes(next), "buffer")));
    if (link !== null) {
      const target = isAbsolute(link) ? link : `${folder}/${link}`;
      return linksLeft > 0 && isLocal([target, ...names].join("/"), mountAt, linksLeft - 1);
    }
    folder = next;
  }
  return true;
}

/** What it returns goes by the path alone, and follows no link. */
function readMountTable(): MountFinder {
  const lines = (orNull(() => readFileSync("/proc/self/mounts", "latin1")) ?? "").split("\n").filter(Boolean);
  const mounts = lines.map((line) => {
    const [, escaped = "", type = "", options = ""] = line.split(" ");
    const folder = escaped.replace(/\\(\d{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
    return { folder: toName(Buffer.from(folder, "latin1")), type, isReadOnly: options.split(",").includes("ro") };
  });
  // The list can have / after the mounts below it. Of two on one folder, the later covers the earlier.
  mounts.sort((one, other) => one.folder.length - other.folder.length);
  return (path) => mounts.findLast(({ folder }) => isWithin(folder, path)) ?? { type: "", isReadOnly: false };
}
