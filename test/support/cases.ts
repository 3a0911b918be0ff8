/** docs/format.md as data: what each kind of file gives, in the library and in both programs. */
import { animated, behindLoader, buildBanner, buildHeader, buildRom, pattern, token } from "./rom-builder.ts";

const BANNER = 0x8000;
const BLANK = new Uint8Array(1024);

function patched(bytes: Buffer, offset: number): Buffer {
  bytes[offset] ^= 0x55;
  return bytes;
}

export const READABLE = [
  { name: "a trimmed ROM", bytes: buildRom() },
  { name: "a padded ROM", bytes: Buffer.concat([buildRom(), Buffer.alloc(0x9000, 0xff)]) },
  { name: "a banner at a low, odd offset", bytes: buildRom({ bannerOffset: 0x203 }) },
  { name: "a ROM behind a loader", bytes: behindLoader(buildRom()) },
  { name: "a standalone banner", bytes: buildBanner() },
  { name: "a standalone DSi banner", bytes: buildBanner(animated()) },
  { name: "banner version 2", bytes: buildRom({ version: 2 }) },
  { name: "banner version 3", bytes: buildRom({ version: 3 }) },
  { name: "a DSi ROM, by its static icon", bytes: buildRom(animated()) },
  { name: "a title that spells a zip's signature", bytes: buildRom({ headerTitle: "PK\x03\x04" }) },
  { name: "a stale header CRC", bytes: patched(buildRom(), 0), warning: "stale-header-crc" },
  { name: "a stale header behind a loader", bytes: behindLoader(patched(buildRom(), 0)), warning: "stale-header-crc" },
  { name: "a stale banner CRC", bytes: patched(buildRom(), BANNER + 0x250), warning: "stale-banner-crc" },
  { name: "a stale standalone banner", bytes: patched(buildBanner(), 0x250), warning: "stale-banner-crc" },
  { name: "titles cut short", bytes: buildRom().subarray(0, BANNER + 0x240), warning: "titles-cut" },
  { name: "an unknown version with a sound CRC", bytes: buildRom({ version: 7 }), warning: "unknown-version" },
  { name: "a missing animation", bytes: buildRom(animated()).subarray(0, BANNER + 0xa40), warning: "bad-animation" },
  { name: "a stale animation", bytes: patched(buildRom(animated()), BANNER + 0x1300), warning: "bad-animation" },
  {
    name: "a blank icon, by the first frame that shows something",
    bytes: buildRom({
      ...animated([token(5), token(5, { bitmap: 1, palette: 1 })]),
      indices: BLANK,
      bitmaps: [BLANK, pattern(2).indices],
    }),
    picture: pattern(2),
  },
];

export const REFUSED = [
  { name: "an empty file", bytes: Buffer.alloc(0), code: "not-a-rom" },
  { name: "text", bytes: Buffer.from("not a ROM\n".repeat(2000)), code: "not-a-rom" },
  { name: "zeros", bytes: Buffer.alloc(0x10000), code: "not-a-rom" },
  { name: "half a header", bytes: buildRom().subarray(0, 0x100), code: "not-a-rom" },
  { name: "banner offset 0", bytes: withOffset(0), code: "no-banner" },
  { name: "a banner past the end", bytes: buildRom().subarray(0, 0x4000), code: "truncated" },
  { name: "a banner at 4 GiB", bytes: withOffset(0xffffffff), code: "truncated" },
  { name: "a banner cut in its palette", bytes: buildRom().subarray(0, BANNER + 0x23f), code: "truncated" },
  { name: "an offset that points at nothing", bytes: withOffset(0x1000), code: "bad-banner" },
  { name: "a blank icon", bytes: buildRom({ indices: BLANK }), code: "blank-icon" },
  { name: "blank frames", bytes: buildRom({ ...animated(), indices: BLANK, bitmaps: [] }), code: "blank-icon" },
];

function withOffset(bannerOffset: number): Buffer {
  return Buffer.concat([buildHeader({ bannerOffset }), buildRom().subarray(0x200)]);
}
