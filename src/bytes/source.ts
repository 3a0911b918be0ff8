/** Bytes at an offset, wherever they come from. Some sources are streams, so no read starts before an earlier one. */
export interface Source {
  /** Gives fewer than `length` bytes only at the end. */
  readonly read: (offset: number, length: number) => Uint8Array;
  /** Infinity where only reading to the end would tell. */
  readonly size: () => number;
}

export function bytesSource(bytes: Uint8Array): Source {
  return { read: (offset, length) => bytes.subarray(offset, offset + length), size: () => bytes.length };
}

/** The `size` bytes of a source from `start` on. */
export function partOf(source: Source, start: number, size: number): Source {
  return {
    read: (offset, length) =>
      offset < size ? source.read(start + offset, Math.min(length, size - offset)) : new Uint8Array(0),
    size: () => size,
  };
}
