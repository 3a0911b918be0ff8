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

/** A source that seems to end once more than `limit` bytes in all have been asked of it. */
export function withReadLimit(source: Source, limit: number): Source {
  let asked = 0;
  const read = (offset: number, length: number): Uint8Array => {
    asked += length;
    return asked > limit ? new Uint8Array(0) : source.read(offset, length);
  };
  return { read, size: () => source.size() };
}
