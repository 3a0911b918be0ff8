import { expect, it } from "vitest";
import { crc16 } from "../../src/bytes/crc.ts";

it("computes CRC-16/MODBUS", () => {
  expect(crc16(Buffer.from("123456789"))).toBe(0x4b37);
});
