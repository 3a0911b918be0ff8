/** GBATEK, "DS Cartridge Header" and "DSi Cartridge Header". */
export const HEADER = {
  title: { offset: 0x000, size: 12 },
  gameCode: { offset: 0x00c, size: 4 },
  makerCode: { offset: 0x010, size: 2 },
  unitCode: { offset: 0x012, size: 1 },
  romVersion: { offset: 0x01e, size: 1 },
  arm9Entry: { offset: 0x024, size: 4 },
  arm9Address: { offset: 0x028, size: 4 },
  bannerOffset: { offset: 0x068, size: 4 },
  logo: { offset: 0x0c0, size: 156 },
  logoCrc: { offset: 0x15c, size: 2 },
  crc: { offset: 0x15e, size: 2 },
  regions: { offset: 0x1b0, size: 4 },
  titleId: { offset: 0x230, size: 8 },
} as const;

/** GBATEK, "DS Cartridge Icon/Title". A field that repeats is given once; `nth` finds the others. */
export const BANNER = {
  version: { offset: 0x0000, size: 2 },
  crc: { offset: 0x0002, size: 2 },
  reserved: { offset: 0x000a, size: 22 },
  bitmap: { offset: 0x0020, size: 0x200 },
  palette: { offset: 0x0220, size: 0x20 },
  title: { offset: 0x0240, size: 0x100 },
  frameBitmap: { offset: 0x1240, size: 0x200 },
  framePalette: { offset: 0x2240, size: 0x20 },
  token: { offset: 0x2340, size: 2 },
} as const;

/** GBATEK, "DSi SD/MMC DSiWare Files on Internal eMMC Storage": banner.sav has only a banner's animation. */
export const SAVE = {
  zeros: { offset: 0x02, size: 6 },
  crc: { offset: 0x08, size: 2 },
  animation: { offset: 0x20, size: 0x1180 },
} as const;

export const BANNER_SIZE = 0x23c0;
export const SAVE_SIZE = 0x4000;
/** `.ds.gba` and `.sc.nds` files put a loader in front of the unchanged ROM. */
export const LOADER_SIZE = 0x200;
/** Enough of a file's start for a header behind a loader. */
export const FILE_START_SIZE = 0x440;
export const LOGO_START = "\x24\xff\xae\x51\x69\x9a\xa2\x21";
