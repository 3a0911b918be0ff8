/** The mark that shows a picture to be ours and unchanged: a checksum of the rest of the file. See docs/architecture.md. */
import { crc32 } from "../bytes/crc.ts";
import { chunk, PNG_SIGNATURE } from "./chunks.ts";

interface MarkFormat {
  readonly encode: (text: Buffer) => Uint8Array;
  /** The size of what ends the file. The mark stands just before that. */
  readonly endSize: number;
}

const GIF_COMMENT_START = [0x21, 0xfe];
/** The letter case makes the chunk optional and private, and tells an editor not to copy it. */
const IN_PNG: MarkFormat = { encode: (text) => chunk("ndTH", text), endSize: 12 };
const IN_GIF: MarkFormat = { encode: (text) => Buffer.of(...GIF_COMMENT_START, text.length, ...text, 0), endSize: 1 };

/** `picture` is a PNG or a GIF. */
export function withMark(picture: Uint8Array): Buffer {
  const format = formatOf(picture);
  const mark = markFor(crc32(picture, 0), format);
  return Buffer.concat([picture.subarray(0, -format.endSize), mark, picture.subarray(-format.endSize)]);
}

export function hasValidMark(file: Uint8Array): boolean {
  const format = formatOf(file);
  const markStart = -format.endSize - markFor(0, format).length;
  const unmarked = Buffer.concat([file.subarray(0, markStart), file.subarray(-format.endSize)]);
  return withMark(unmarked).equals(file);
}

function formatOf(picture: Uint8Array): MarkFormat {
  return picture[0] === PNG_SIGNATURE[0] ? IN_PNG : IN_GIF;
}

function markFor(checksum: number, format: MarkFormat): Uint8Array {
  return format.encode(Buffer.from(`nds-thumb ${checksum.toString(16).padStart(8, "0")}`));
}
