/** The folders that systems keep for deleted files and for their own data. Other hidden folders do hold ROMs. */

const NAMES: Readonly<Record<string, readonly string[]>> = {
  linux: ["lost+found", ".Trash", ".snapshots", ".zfs", ".stversions"],
  android: ["LOST.DIR"],
  windows: ["$RECYCLE.BIN", "RECYCLER", "RECYCLED", "System Volume Information"],
  macOs: [".Trashes", ".Spotlight-V100", ".fseventsd", ".TemporaryItems", ".DocumentRevisions-V100", "__MACOSX"],
  netatalk: [".AppleDouble", ".AppleDB", ".AppleDesktop", "Network Trash Folder"],
  synology: ["@eaDir", "#recycle", "#snapshot", "@sharebin", "@tmp"],
  qnap: ["@Recycle", "@Recently-Snapshot", "Network Recycle Bin", ".streams"],
  otherNas: [".recycle", ".snapshot", "~snapshot", ".wdmc"],
};
/** Windows and FAT spell them in any case. */
const LOWER_CASE = new Set(Object.values(NAMES).flatMap((names) => names.map((name) => name.toLowerCase())));
/** A user's trash on a removable disk, what chkdsk has rescued, and QNAP's folders, such as `.@__thumb`. */
const NUMBERED = /^(\.Trash-\d+|FOUND\.\d{3}|\.@__\w+)$/i;

export function isSystemFolder(parent: string, name: string): boolean {
  const isHomeTrash = name === "Trash" && parent.endsWith("/.local/share");
  return isHomeTrash || LOWER_CASE.has(name.toLowerCase()) || NUMBERED.test(name);
}
