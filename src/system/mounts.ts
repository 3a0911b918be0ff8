import { readFileSync } from "node:fs";
import { orNull } from "./failure.ts";
import { isWithin, realPath, toName } from "./names.ts";

export interface Mount {
  readonly type: string;
  readonly isReadOnly: boolean;
}

/** Reads the list of mounts once, and returns what finds the one that a path lies on. */
export function readMounts(): (path: string) => Mount {
  const lines = (orNull(() => readFileSync("/proc/self/mounts", "latin1")) ?? "").split("\n").filter(Boolean);
  const mounts = lines.map((line) => {
    const [, escaped = "", type = "", options = ""] = line.split(" ");
    const folder = escaped.replace(/\\(\d{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
    return { folder: toName(Buffer.from(folder, "latin1")), type, isReadOnly: options.split(",").includes("ro") };
  });
  // The list can have / after the mounts below it. Of two on one folder, the later covers the earlier.
  mounts.sort((one, other) => one.folder.length - other.folder.length);
  return (path) => {
    const real = orNull(() => realPath(path)) ?? path;
    return mounts.findLast(({ folder }) => isWithin(folder, real)) ?? { type: "", isReadOnly: false };
  };
}
