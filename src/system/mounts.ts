import { readFileSync, readlinkSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { orNull } from "./failure.ts";
import { isWithin, MAX_LINKS, realPath, toBytes, toName } from "./names.ts";

export interface Mount {
  readonly type: string;
  readonly isReadOnly: boolean;
}

/** Any FUSE mount may be one, except those of a disk, whose type is fuseblk. */
const NETWORK_TYPES = /^(nfs\d?|cifs|smb\w*|ncpfs|afs|coda|9p|ceph|glusterfs|lustre|davfs2?|autofs|fuse(\..*)?)$/;

/** Reads the list of mounts once, and returns what finds the one that a path lies on. */
export function readMounts(): (path: string) => Mount {
  const mountAt = readMountTable();
  return (path) => mountAt(orNull(() => realPath(path)) ?? path);
}

/** Those that lead onto no network mount. It looks at nothing on one, because a dead share never answers. */
export function localPaths(paths: readonly string[]): string[] {
  const mountAt = readMountTable();
  function isLocal(folder: string, [name, ...rest]: readonly string[], linksLeft: number): boolean {
    if (name === undefined) return true;
    const path = join(folder, name);
    if (NETWORK_TYPES.test(mountAt(path).type)) return false;
    const link = orNull(() => toName(readlinkSync(toBytes(path), "buffer")));
    if (link === null) return isLocal(path, rest, linksLeft);
    return linksLeft > 0 && isLocal(isAbsolute(link) ? "/" : folder, [...link.split("/"), ...rest], linksLeft - 1);
  }
  return paths.filter((path) => isLocal("/", path.split("/"), MAX_LINKS));
}

/** What it returns goes by the path alone, and follows no link. */
function readMountTable(): (path: string) => Mount {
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
