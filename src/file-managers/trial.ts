/** Really runs a thumbnailer on the sample ROM: directly, or in a sandbox. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { backgroundIn } from "../freedesktop/thumbnailer-entry.ts";
import { withBackground } from "../image/background.ts";
import { decodeSquare } from "../image/is-icon.ts";
import { rasterise } from "../image/raster.ts";
import { findInBytes, toRom } from "../input/read.ts";
import { onFile } from "../system/failure.ts";
import { errorFromRunning } from "../system/programs.ts";
import { readSmallFile } from "../system/small-file.ts";

const SIZE = 256;

/** `use` gets the ROM's path, and an empty folder. Throws if there is no room for them. */
export function withSampleFile<Result>(sample: Uint8Array, use: (path: string, outputs: string) => Result): Result {
  const folder = onFile(tmpdir(), () => mkdtempSync(join(tmpdir(), "nds-thumb-")));
  const [path, outputs] = [join(folder, "sample.nds"), join(folder, "out")];
  try {
    onFile(tmpdir(), () => writeFileSync(path, sample));
    onFile(tmpdir(), () => mkdirSync(outputs));
    return use(path, outputs);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Throws if the temporary folder is too full for a trial. The sample is larger than its picture. */
export function checkRoomForTrial(sample: Uint8Array): void {
  withSampleFile(sample, (_, outputs) => onFile(tmpdir(), () => writeFileSync(join(outputs, "out.png"), sample)));
}

/**
 * Runs an entry's Exec words, inside `sandbox` if one is given. Returns what went wrong or null. It throws if the trial
 * could not be made, because that says nothing about the thumbnailer.
 */
export function tryThumbnailer(
  exec: readonly string[],
  sample: Uint8Array,
  sandbox: readonly string[] | null,
): string | null {
  const complaint = runOnSample(exec, sample, sandbox);
  if (complaint) checkRoomForTrial(sample);
  return complaint;
}

function runOnSample(exec: readonly string[], sample: Uint8Array, sandbox: readonly string[] | null): string | null {
  return withSampleFile(sample, (rom, outputs) => {
    const [input, output] = sandbox ? ["/tmp/input", "/tmp/out.png"] : [rom, join(outputs, "out.png")];
    const codes: Record<string, string> = { s: String(SIZE), i: input, u: `file://${input}`, o: output, "%": "%" };
    const words = exec.map((word) => word.replace(/%([siuo%])/g, (_, code: string) => codes[code]!));
    const wrapper = sandbox ? [...sandbox, "--bind", outputs, "/tmp", "--ro-bind", rom, input] : [];
    const complaint = errorFromRunning([...wrapper, ...words]);
    if (complaint) return complaint;
    const picture = decodeSquare(readSmallFile(join(outputs, "out.png")) ?? Buffer.alloc(0));
    if (!picture) return "it wrote no picture";
    const icon = withBackground(toRom(findInBytes(sample, null)).icon, backgroundIn(exec));
    return picture.data.equals(rasterise(icon, SIZE)) ? null : "it drew the wrong picture";
  });
}
