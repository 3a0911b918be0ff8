/** Names never decide what is a ROM. They only say where to look first, and which failures are worth a word. */

/** `.srl`, `.ids` and `.app` are also used for unrelated files. */
export function hasSharedRomName(name: string): boolean {
  return /\.(srl|ids|app)$/i.test(name);
}

export function hasSureRomName(name: string): boolean {
  return /\.(nds|dsi|ds\.gba)$/i.test(name);
}

export function hasRomName(name: string): boolean {
  return hasSureRomName(name) || hasSharedRomName(name);
}

export function hasArchiveName(name: string): boolean {
  return /\.(zip|7z|gz)$/i.test(name);
}

/** `Game.nds.gz` and `Game.ds.gba` both give `Game`. */
export function withoutExtension(fileName: string): string {
  const stem = fileName.replace(/(\.(nds|dsi|ds\.gba|sc\.nds|srl|ids|app|bin|bnr))?(\.(zip|7z|gz))?$/i, "");
  return /^\.*$/.test(stem) ? fileName : stem;
}
