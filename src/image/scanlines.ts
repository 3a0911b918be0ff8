import { ICON_SIZE } from "../rom/icon.ts";
import { RunDeflater } from "./run-deflater.ts";
import { spans } from "./scale.ts";

export const FILTER_NONE = 0;
const FILTER_UP = 2;

/** An icon's indices, scaled, as the zlib stream of an 8-bit indexed PNG. */
export function compressScanlines(indices: Uint8Array, size: number): Uint8Array {
  const counts = spans(size);
  const deflater = new RunDeflater(ICON_SIZE * ICON_SIZE + 2 * size, size * (size + 1));
  for (let y = 0; y < ICON_SIZE; y++) {
    if (counts[y] === 0) continue;
    deflater.add(FILTER_NONE, 1);
    let run = 0;
    for (let x = 0; x < ICON_SIZE; x++) {
      const pixel = y * ICON_SIZE + x;
      run += counts[x]!;
      if (x + 1 < ICON_SIZE && indices[pixel + 1] === indices[pixel]) continue;
      deflater.add(indices[pixel]!, run);
      run = 0;
    }
    // A copy of the row above differs from it by nothing.
    for (let copy = 1; copy < counts[y]!; copy++) {
      deflater.add(FILTER_UP, 1);
      deflater.add(0, size);
    }
  }
  return deflater.finish();
}
