/** A name never makes a file a ROM. It only says where to look, and which failures are worth a word. */

const ROM_ONLY_EXTENSIONS: readonly string[] = ["nds", "dsi"];
/** These are also used for unrelated files. */
const SHARED_EXTENSIONS: readonly string[] = ["srl", "ids", "app", "cia"];
const ARCHIVE_EXTENSIONS: readonly string[] = [
  ...["zip", "7z", "rar", "cab", "tar", "gz", "xz", "bz2", "zst", "lz", "lz4"],
  ...["tgz", "txz", "tbz2", "tzst"],
];

function extensionOf(name: string): string {
  const dot = name.lastIndexOf(".");
  return dot < 0 ? "" : name.slice(dot + 1).toLowerCase();
}

export function hasRomOnlyName(name: string): boolean {
  return isRomOnly(name, extensionOf(name));
}

export function hasRomName(name: string): boolean {
  const extension = extensionOf(name);
  return isRomOnly(name, extension) || SHARED_EXTENSIONS.includes(extension);
}

function isRomOnly(name: string, extension: string): boolean {
  return extension === "gba" ? name.toLowerCase().endsWith(".ds.gba") : ROM_ONLY_EXTENSIONS.includes(extension);
}

export function hasArchiveName(name: string): boolean {
  return ARCHIVE_EXTENSIONS.includes(extensionOf(name));
}

/** `Game.nds.gz`, `Game.tar.xz` and `Game.ds.gba` all give `Game`. */
export function withoutExtension(fileName: string): string {
  const unpacked = hasArchiveName(fileName) ? fileName.replace(/(\.tar)?\.\w+$/i, "") : fileName;
  const stem = unpacked.replace(/\.(nds|dsi|ds\.gba|sc\.nds|srl|ids|app|cia|bin|bnr)$/i, "");
  return /^\.*$/.test(stem) ? fileName : stem;
}
