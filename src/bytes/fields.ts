/** Reading a structure by a table of its fields. */

export interface Field {
  readonly offset: number;
  readonly size: number;
}

export function nth(field: Field, index: number): Field {
  return { offset: field.offset + index * field.size, size: field.size };
}

export function contains(bytes: Uint8Array, field: Field): boolean {
  return field.offset + field.size <= bytes.length;
}

/** The field's bytes, or as many of them as there are. */
export function slice(bytes: Uint8Array, field: Field): Uint8Array {
  return bytes.subarray(field.offset, field.offset + field.size);
}

/** A little-endian number. It never indexes past the end, which would abort the native program. */
export function readNumber(bytes: Uint8Array, field: Field): number {
  let value = 0;
  for (let at = Math.min(field.offset + field.size, bytes.length) - 1; at >= field.offset; at--) {
    value = value * 256 + bytes[at]!;
  }
  return value;
}
