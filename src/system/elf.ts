/** What an executable's own header says of it. https://refspecs.linuxfoundation.org/elf/gabi4+/contents.html */
import { type Field, readNumber, slice } from "../bytes/fields.ts";

/** Of a 64-bit, little-endian program, which is all that we build. */
const ELF_HEADER = {
  /** The magic, the word size and the byte order. */
  format: { offset: 0x00, size: 6 },
  processor: { offset: 0x12, size: 2 },
  segmentsOffset: { offset: 0x20, size: 8 },
  segmentSize: { offset: 0x36, size: 2 },
  segmentCount: { offset: 0x38, size: 2 },
} as const;
export const ELF_HEADER_SIZE = 0x40;

const SEGMENT_TYPE_SIZE = 4;
/** The segment that names the dynamic linker. */
const PT_INTERP = 3;

export function isForSameMachine(one: Uint8Array, other: Uint8Array): boolean {
  const matches = (field: Field): boolean => Buffer.compare(slice(one, field), slice(other, field)) === 0;
  return matches(ELF_HEADER.format) && matches(ELF_HEADER.processor);
}

export function isLinkedDynamically(program: Uint8Array): boolean {
  const first = readNumber(program, ELF_HEADER.segmentsOffset);
  const size = readNumber(program, ELF_HEADER.segmentSize);
  for (let index = 0; index < readNumber(program, ELF_HEADER.segmentCount); index++) {
    if (readNumber(program, { offset: first + index * size, size: SEGMENT_TYPE_SIZE }) === PT_INTERP) return true;
  }
  return false;
}
