/** docs/format.md as data: what each kind of file gives, in the library, the command and the native program. */
import {
  animated,
  behindLoader,
  buildBanner,
  buildBareRom,
  buildCia,
  buildHeader,
  buildRom,
  buildSave,
  pattern,
  sealBanner,
  sealHeader,
  token,
} from "../../fixtures/rom-builder.ts";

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
  { name: "a bare ROM", bytes: buildBareRom(), warning: ["stale-header-crc", "stale-banner-crc"] },
  { name: "a stale banner CRC", bytes: patched(buildRom(), BANNER + 0x250), warning: "stale-banner-crc" },
  { name: "a stale standalone banner", bytes: patched(buildBanner(), 0x250), warning: "stale-banner-crc" },
  { name: "titles cut short", bytes: buildRom().subarray(0, BANNER + 0x240), warning: "titles-cut" },
  { name: "a cut inside the last title", bytes: buildRom().subarray(0, BANNER + 0x83f), warning: "titles-cut" },
  { name: "an unknown version with a valid CRC", bytes: buildRom({ version: 7 }), warning: "unknown-version" },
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
  {
    name: "noise where version 3 has its last titles",
    bytes: patched(buildRom({ version: 3 }), BANNER + 0x850),
    warning: "stale-banner-crc",
  },
  {
    name: "a patched ROM whose title spells 3DSX",
    bytes: patched(buildRom({ headerTitle: "3DSX" }), 5),
    warning: "stale-header-crc",
  },
  {
    name: "a patched ROM that starts as a banner does",
    bytes: buildRom().fill("\x01\0", 0, 2),
    warning: "stale-header-crc",
  },
  { name: "a banner.sav with junk after its CRC", bytes: patched(buildSave(), 0x0a), picture: pattern(1) },
  { name: "a banner.sav", bytes: buildSave(), picture: pattern(1) },
  { name: "a banner.sav with junk in its first bytes", bytes: patched(buildSave(), 0x10), picture: pattern(1) },
  { name: "a stale banner.sav", bytes: patched(buildSave(), 0x1000), picture: pattern(1), warning: "stale-banner-crc" },
  { name: "DSiWare in a CIA", bytes: buildCia(buildRom()) },
  { name: "a CIA whose parts have other sizes", bytes: buildCia(buildRom(), { ticketSize: 0x3c1 }) },
  { name: "a patched ROM in a CIA", bytes: buildCia(patched(buildRom(), 0)), warning: "stale-header-crc" },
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
  {
    name: "a blank icon whose frames fail their CRC",
    bytes: patched(buildRom({ ...animated(), indices: BLANK }), BANNER + 0x1300),
    code: "blank-icon",
  },
  { name: "text whose banner CRC holds by chance", bytes: sealBanner(text()), code: "not-a-rom" },
  { name: "text whose header CRC holds by chance", bytes: sealHeader(text()), code: "not-a-rom" },
  {
    name: "a WAV whose header CRC holds by chance",
    bytes: sealHeader(text("RIFF\0\0\0\0WAVEfmt \x10\0\0\0")),
    code: "not-a-rom",
  },
  {
    name: "data with an address where a ROM has one",
    bytes: Buffer.alloc(0x1000).fill(2, 0x2b, 0x2c),
    code: "not-a-rom",
  },
  { name: "a patched ROM with no banner", bytes: patched(withOffset(0), 0), code: "no-banner" },
  { name: "a cut banner.sav", bytes: buildSave().subarray(0, 0x1000), code: "not-a-rom" },
  { name: "a table that starts as a banner does", bytes: text("\x01".padEnd(0x20, "\0")), code: "not-a-rom" },
  { name: "a CIA cut in its metadata", bytes: buildCia(buildRom()).subarray(0, 0x3000), code: "truncated" },
  { name: "a CIA cut in its ROM", bytes: buildCia(buildRom()).subarray(0, 0x5000), code: "truncated" },
  { name: "an encrypted CIA", bytes: buildCia(text(), { encrypted: true }), code: "encrypted-rom", cause: "CIA" },
  { name: "a TAD", bytes: text("\0\0\0\x20Is", 0), code: "encrypted-rom", cause: "TAD" },
  { name: "a 3DS title's CIA", bytes: buildCia(text(), { titleId: "00040000" }), code: "not-a-rom", cause: "3DS" },
  { name: "3DS homebrew", bytes: text("3DSX", 0), code: "not-a-rom", cause: "3DS" },
  { name: "a 3DS banner", bytes: text("CBMD", 0), code: "not-a-rom", cause: "3DS" },
  { name: "a 3DS icon", bytes: text("SMDH", 0), code: "not-a-rom", cause: "3DS" },
  { name: "a 3DS cartridge", bytes: text("NCSD", 0x100), code: "not-a-rom", cause: "3DS" },
  { name: "a 3DS program", bytes: text("NCCH", 0x100), code: "not-a-rom", cause: "3DS" },
];

function text(signature = "", offset = 0): Buffer {
  const bytes = Buffer.alloc(0x1000, "Plain text. ");
  bytes.write(signature, offset, "latin1");
  return bytes;
}

function withOffset(bannerOffset: number): Buffer {
  return Buffer.concat([buildHeader({ bannerOffset }), buildRom().subarray(0x200)]);
}
