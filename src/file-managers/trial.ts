/** Really runs a thumbnailer on the sample ROM: directly, or as Nautilus would. */
import { spawnSync } from "node:child_process";
import { lstatSync, mkdirSync, mkdtempSync, readlinkSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PNG } from "pngjs";
import { toRgba } from "../image/raster.ts";
import { readSmallFile } from "../system/small-file.ts";
import { findInBytes, toRom } from "../input/read.ts";
import { describeErrno, errnoOf } from "../system/errno.ts";
import { onFile, orNull } from "../system/failure.ts";
import { isWithin, realPath } from "../system/names.ts";

const SIZE = 256;
const TIMEOUT_MS = 20_000;

/** Whether Nautilus's sandbox holds this file. It has /usr and nothing else, so a link out of there is broken. */
export function sandboxSees(path: string): boolean {
  return ["/usr", "/bin", "/lib"].some((top) => isWithin(top, path)) && isWithin("/usr", nearestRealPath(path));
}

function nearestRealPath(path: string): string {
  return orNull(() => realPath(path)) ?? nearestRealPath(join(path, ".."));
}

/** The mounts and namespaces of gnome-desktop's thumbnail sandbox. */
export function sandboxCommand(bwrap: string): string[] {
  const topFolders = ["/bin", "/lib64", "/lib", "/sbin"].flatMap((path) => {
    const stats = orNull(() => lstatSync(path));
    if (!stats) return [];
    return stats.isSymbolicLink() ? ["--symlink", readlinkSync(path), path] : ["--ro-bind", path, path];
  });
  return [
    ...[bwrap, "--ro-bind", "/usr", "/usr", "--ro-bind-try", "/etc/ld.so.cache", "/etc/ld.so.cache", ...topFolders],
    ...["--proc", "/proc", "--dev", "/dev", "--chdir", "/", "--unshare-all", "--die-with-parent"],
  ];
}

/** Runs a program, and returns what went wrong or null. */
export function complaintOf([program = "", ...args]: readonly string[]): string | null {
  const run = spawnSync(program, args, { env: { PATH: "/usr/local/bin:/usr/bin:/bin" }, timeout: TIMEOUT_MS });
  if (run.error) return errnoOf(run.error) === "ETIMEDOUT" ? "no answer in 20 s" : describeErrno(errnoOf(run.error));
  if (run.status === 0) return null;
  return run.stderr.toString().trim().split("\n")[0] || `it ended with ${run.signal ?? `status ${run.status}`}`;
}

export function withSampleFile<Result>(sample: Uint8Array, use: (path: string, folder: string) => Result): Result {
  const folder = onFile(tmpdir(), () => mkdtempSync(join(tmpdir(), "nds-thumb-")));
  try {
    onFile(folder, () => writeFileSync(join(folder, "sample.nds"), sample));
    return use(join(folder, "sample.nds"), folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs an entry's Exec words, inside `sandbox` if one is given. Returns what went wrong or null. */
export function tryThumbnailer(
  exec: readonly string[],
  sample: Uint8Array,
  sandbox?: readonly string[],
): string | null {
  return withSampleFile(sample, (rom, folder) => {
    const outputs = join(folder, "out");
    mkdirSync(outputs);
    const [input, output] = sandbox ? ["/tmp/input", "/tmp/out.png"] : [rom, join(outputs, "out.png")];
    const codes: Record<string, string> = { s: String(SIZE), i: input, u: `file://${input}`, o: output, "%": "%" };
    const words = exec.map((word) => word.replace(/%([siuo%])/g, (_, code: string) => codes[code]!));
    const wrapper = sandbox ? [...sandbox, "--bind", outputs, "/tmp", "--ro-bind", rom, input] : [];
    return complaintOf([...wrapper, ...words]) ?? checkPicture(readSmallFile(join(outputs, "out.png")), sample);
  });
}

function checkPicture(png: Buffer | null, sample: Uint8Array): string | null {
  const { icon } = toRom(findInBytes(sample, null));
  try {
    return PNG.sync.read(png ?? Buffer.alloc(0)).data.equals(toRgba(icon, SIZE)) ? null : "it drew the wrong picture";
  } catch {
    return "it wrote no picture";
  }
}
