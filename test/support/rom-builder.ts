/** Builds ROMs and banners. It shares no code with the product, so that a mistake there cannot hide here. */

export interface Picture {
  /** 1024 palette indices, row by row. */
  indices: ArrayLike<number>;
  /** 16 BGR555 colours. */
  palette: readonly number[];
  /** What index 0 should be drawn as, in hex digits; transparent if there is none. */
  background?: string;
}

export interface BannerOptions extends Partial<Picture> {
  version?: number;
  /** By language, in the banner's order. */
  titles?: readonly string[];
  bitmaps?: readonly ArrayLike<number>[];
  palettes?: readonly (readonly number[])[];
  tokens?: readonly number[];
}

export interface RomOptions extends BannerOptions {
  banner?: Uint8Array;
  bannerOffset?: number;
  headerTitle?: string;
  gameCode?: string;
  unitCode?: number;
  regions?: number;
  /** Whether to start the logo as real cartridges do, which is what MIME magic goes by. */
  logo?: boolean;
}

/** A picture with every index in it, and no symmetry. */
export function pattern(seed = 0): Picture {
  return {
    indices: Array.from(
      { length: 1024 },
      (_, at) => (((at % 32) >> 1) + 3 * (at >> 6) + ((at * at) >> 14) + seed) % 16,
    ),
    palette: Array.from({ length: 16 }, (_, index) => (0x1234 + index * 0x0c63 + seed * 0x2a5) & 0x7fff),
  };
}

export function crc16(bytes: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  return crc;
}

export function token(ticks: number, { bitmap = 0, palette = 0, flipX = false, flipY = false } = {}): number {
  return ticks | (bitmap << 8) | (palette << 11) | (flipX ? 0x4000 : 0) | (flipY ? 0x8000 : 0);
}

/** Options for a DSi banner with eight different bitmaps and palettes. */
export function animated(tokens = [token(10), token(20, { bitmap: 1, palette: 1 })]): BannerOptions {
  const frames = Array.from({ length: 8 }, (_, index) => pattern(index + 1));
  return { version: 0x103, tokens, bitmaps: frames.map((f) => f.indices), palettes: frames.map((f) => f.palette) };
}

export function buildBanner(options: BannerOptions = {}): Buffer {
  const {
    version = 1,
    titles = Array(8).fill("Test Game\nTest Maker"),
    indices,
    palette,
  } = { ...pattern(), ...options };
  const banner = Buffer.alloc(0x23c0);
  const putWords = (words: readonly number[], at: number) =>
    words.forEach((word, index) => banner.writeUInt16LE(word, at + 2 * index));
  const putBitmap = (pixels: ArrayLike<number>, at: number) => {
    for (let pixel = 0; pixel < 1024; pixel++) {
      const [x, y] = [pixel % 32, pixel >> 5];
      banner[at + ((y >> 3) * 4 + (x >> 3)) * 32 + (y % 8) * 4 + ((x % 8) >> 1)]! |= pixels[pixel]! << (4 * (x % 2));
    }
  };
  banner.writeUInt16LE(version);
  putBitmap(indices, 0x20);
  putWords(palette, 0x220);
  titles.forEach((title, index) => banner.write(title, 0x240 + index * 0x100, 0x100, "utf16le"));
  options.bitmaps?.forEach((bitmap, index) => putBitmap(bitmap, 0x1240 + index * 0x200));
  options.palettes?.forEach((colours, index) => putWords(colours, 0x2240 + index * 0x20));
  putWords(options.tokens ?? [], 0x2340);
  return sealBanner(banner.subarray(0, { 2: 0x940, 3: 0xa40, 0x103: 0x23c0 }[version] ?? 0x840));
}

/** Sets every CRC whose bytes are there. */
export function sealBanner(banner: Buffer): Buffer {
  [0x840, 0x940, 0xa40, 0x23c0].forEach((end, index) => {
    const covered = banner.subarray(index === 3 ? 0x1240 : 0x20, end);
    if (end <= banner.length) banner.writeUInt16LE(crc16(covered), 2 + 2 * index);
  });
  return banner;
}

export function buildHeader(options: RomOptions = {}): Buffer {
  const header = Buffer.alloc(0x200);
  header.write(options.headerTitle ?? "TEST GAME", 0, 12, "latin1");
  header.write(`${options.gameCode ?? "ATSE"}01`, 0x0c, "latin1");
  header[0x12] = options.unitCode ?? 0;
  header.writeUInt32LE(0x02000000, 0x28);
  header.writeUInt32LE(options.bannerOffset ?? 0x8000, 0x68);
  header.writeUInt32LE(options.regions ?? 0, 0x1b0);
  if (options.logo) header.write("24ffae51699aa221", 0xc0, "hex");
  header.writeUInt16LE(crc16(header.subarray(0xc0, 0x15c)), 0x15c);
  return sealHeader(header);
}

export function sealHeader(header: Buffer): Buffer {
  header.writeUInt16LE(crc16(header.subarray(0, 0x15e)), 0x15e);
  return header;
}

/** A trimmed ROM: the banner ends the file. */
export function buildRom(options: RomOptions = {}): Buffer {
  const start = Buffer.concat([buildHeader(options)], options.bannerOffset ?? 0x8000);
  return Buffer.concat([start, options.banner ?? buildBanner(options)]);
}

/** A DSiWare save's icon: the animation of a banner with these options, and junk. */
export function buildSave(options: BannerOptions = animated()): Buffer {
  const save = Buffer.alloc(0x4000, "junk").fill(0, 0, 0x20);
  buildBanner(options).copy(save, 0x20, 0x1240);
  save.writeUInt16LE(0x103);
  save.writeUInt16LE(crc16(save.subarray(0x20, 0x11a0)), 8);
  return save;
}

export function buildCia(content: Uint8Array, { titleId = "00048004", encrypted = false, ticketSize = 0x350 } = {}) {
  const tmd = 0x2040 + 0xa00 + Math.ceil(ticketSize / 64) * 64;
  const head = Buffer.alloc(tmd + 0xb40);
  [0x2020, 0, 0xa00, ticketSize, 0xb34].forEach((size, index) => head.writeUInt32LE(size, 4 * index));
  head.write(titleId, tmd + 0x18c, "hex");
  head.writeUInt16BE(encrypted ? 1 : 0, tmd + 0xb0a);
  return Buffer.concat([head, content]);
}

export function behindLoader(rom: Uint8Array): Buffer {
  return Buffer.concat([Buffer.alloc(0x200, 0xea), rom]);
}

/** What the picture should decode to at `size`. */
export function expectedRgba({ indices, palette, background }: Picture = pattern(), size = 32): Buffer {
  const rgba = Buffer.alloc(size * size * 4);
  const source = (at: number) => Math.floor(((2 * at + 1) * 16) / size);
  const colours = palette.map((colour) =>
    [0, 5, 10].map((shift) => (colour >> shift) & 31).map((v) => v * 8 + (v >> 2)),
  );
  for (let pixel = 0; pixel < size * size; pixel++) {
    const index = indices[source(Math.floor(pixel / size)) * 32 + source(pixel % size)]!;
    if (index > 0) rgba.set([...colours[index]!, 255], pixel * 4);
    else if (background) rgba.write(`${background}ff`, pixel * 4, "hex");
  }
  return rgba;
}
