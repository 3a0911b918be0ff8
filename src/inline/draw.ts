/** The thumbnailer that lives in the entry itself, for a sandbox that sees no program of ours. */
import type { Source } from "../bytes/source.ts";
import { BACKGROUND_RULE, parseBackground, withBackground } from "../image/background.ts";
import { encodeIndexedPng } from "../image/indexed-png.ts";
import { checkPictureSize, parsePictureSize } from "../image/scale.ts";
import { findInFile, noTools } from "../input/find-rom.ts";
import { parseBanner } from "../rom/banner.ts";
import { printableBytes } from "../system/printable.ts";

export interface Host {
  open(path: string): Source;
  /** In place, never by renaming: tumbler holds the output open. */
  write(path: string, png: Uint8Array): void;
  complain(line: string): void;
}

/** `args` are the entry's `%s %i %o`, and perhaps `--background COLOR`. Returns the exit status. */
export function draw(args: readonly string[], host: Host): number {
  const [digits = "", input = "", output = "", flag = "--background", colour = "none"] = args;
  try {
    if (![3, 5].includes(args.length) || flag !== "--background")
      throw new Error("expected a size, a ROM and a picture");
    const background = parseBackground(colour);
    if (background === "") throw new Error(BACKGROUND_RULE);
    const size = parsePictureSize(digits);
    checkPictureSize(size, 1);
    const { icon } = parseBanner(findInFile(host.open(input), noTools).rom);
    host.write(output, encodeIndexedPng(withBackground(icon, background), size, [], []));
    return 0;
  } catch (error) {
    host.complain(printableBytes(new TextEncoder().encode(`nds-thumb: ${input}: ${(error as Error).message}`)));
    return 1;
  }
}
