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
  sandbox: readonly string[] | null,
): string | null {
  return withSampleFile(sample, (rom, folder) => {
    const outputs = join(folder, "out");
    mkdirSync(outputs);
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
