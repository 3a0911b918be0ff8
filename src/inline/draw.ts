/** The thumbnailer that lives in the entry itself, for a sandbox that sees no program of ours. */
import { encodeIndexedPng } from "../image/indexed-png.ts";
import { checkSize, parseSize } from "../image/scale.ts";
import { findInFile, noTools } from "../input/reader.ts";
import { parseBanner } from "../rom/banner.ts";
import type { Source } from "../rom/source.ts";
import { printableBytes } from "../system/printable.ts";

export interface Host {
  open(path: string): Source;
  /** In place, never by renaming: tumbler holds the output open. */
  write(path: string, png: Uint8Array): void;
  complain(line: string): void;
}

/** `args` are the entry's `%s %i %o`. Returns the exit status. */
export function draw(args: readonly string[], host: Host): number {
  const [digits = "", input = "", output = ""] = args;
  try {
    if (args.length !== 3) throw new Error("expected a size, a ROM and a picture");
    const size = parseSize(digits);
    checkSize(size, 1);
    const { icon } = parseBanner(findInFile(host.open(input), noTools).rom);
    host.write(output, encodeIndexedPng(icon, size, [], []));
    return 0;
  } catch (error) {
    host.complain(printableBytes(new TextEncoder().encode(`nds-thumb: ${input}: ${(error as Error).message}`)));
    return 1;
  }
}
