/** What a rar's headers say that explains a tool's failure. The tools themselves tell these badly or not at all. */
import { readNumber } from "../../rom/layout.ts";
import type { Source } from "../../rom/source.ts";

export interface RarTraits {
  readonly isSplit: boolean;
  /** bsdtar unpacks a solid rar 5, but no solid one of an earlier version. */
  readonly isOldSolid: boolean;
  readonly isEncrypted: boolean;
}

const FILE_HEADER = 2;
const ENCRYPTION_RECORD = 1;

export function rarTraits(file: Source): RarTraits {
  const bytes = file.read(0, 0x1000);
  const byteAt = (offset: number): number => readNumber(bytes, { offset, size: 1 });
  if (byteAt(6) === 0)
    return { isSplit: (byteAt(10) & 1) !== 0, isOldSolid: (byteAt(10) & 8) !== 0, isEncrypted: false };

  // Rar 5: after a CRC, each header is a row of numbers, seven bits a byte.
  let at = 12;
  const number = (): number => {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      value += (byteAt(at) & 0x7f) * scale;
      if (byteAt(at++) < 0x80 || scale > 2 ** 42) return value;
    }
  };
  const mainSize = number();
  const mainEnd = at + mainSize;
  const isMain = number() === 1;
  if (number() & 1) number();
  const isSplit = isMain && (number() & 1) !== 0;

  at = mainEnd + 4;
  const size = number();
  const end = at + size;
  if (number() !== FILE_HEADER || (number() & 1) === 0) return { isSplit, isOldSolid: false, isEncrypted: false };
  // The first file's first extra record: its size, then its type.
  at = Math.max(end - number(), 0);
  number();
  return { isSplit, isOldSolid: false, isEncrypted: number() === ENCRYPTION_RECORD };
}
