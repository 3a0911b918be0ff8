/** Rar 4 with stored entries, as no free tool writes rar. */
import { crc32 } from "node:zlib";

function block(type: number, flags: number, body: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(7), body]);
  bytes[2] = type;
  bytes.writeUInt16LE(flags, 3);
  bytes.writeUInt16LE(bytes.length, 5);
  bytes.writeUInt16LE(crc32(bytes.subarray(2)) & 0xffff);
  return bytes;
}

export function buildRar(files: Record<string, Uint8Array | string>, { solid = false, volume = false } = {}): Buffer {
  const entries = Object.entries(files).flatMap(([path, content], index) => {
    const [name, data, fields] = [Buffer.from(path), Buffer.from(content), Buffer.alloc(25)];
    for (const at of [0, 4]) fields.writeUInt32LE(data.length, at);
    fields[8] = 3; // made on Unix
    fields.writeUInt32LE(crc32(data), 9);
    fields.set([20, 0x30], 17); // version 2.0, stored
    fields.writeUInt16LE(name.length, 19);
    fields.writeUInt32LE(0o100644, 21);
    return [block(0x74, solid && index > 0 ? 0x8010 : 0x8000, Buffer.concat([fields, name])), data];
  });
  const main = block(0x73, (solid ? 8 : 0) | (volume ? 1 : 0), Buffer.alloc(6));
  return Buffer.concat([Buffer.from("Rar!\x1a\x07\0"), main, ...entries, block(0x7b, 0, Buffer.alloc(0))]);
}
