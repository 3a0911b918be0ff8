/**
 * How 7-Zip and bsdtar are called, as shell commands in which $1 is the program and $2 the archive. No entry's name is
 * ever passed: a tool writes all entries one after another, and the listing says where each begins.
 */

export interface Listed {
  readonly name: string;
  readonly size: number;
  readonly encrypted: boolean;
}

export interface Tool {
  readonly name: string;
  readonly programs: readonly string[];
  /** Writes what a stream format, such as xz, holds. */
  readonly unwrap: string;
  /** `packedTar`: whether the archive is a tar inside such a stream. */
  readonly list: (packedTar: boolean) => string;
  readonly extract: (packedTar: boolean) => string;
  readonly parse: (listing: string) => Listed[];
}

// Each gets a password, so that it never asks for one.
const SEVEN_ZIP_UNWRAP = '"$1" e -so -pnone "$2"';
const BSDTAR_OPTIONS = '--passphrase none --numeric-owner -f "$2"';

function sevenZip(command: string, packedTar: boolean): string {
  return packedTar ? `${SEVEN_ZIP_UNWRAP} | "$1" ${command} -si -ttar` : `"$1" ${command} -pnone "$2"`;
}

export const SEVEN_ZIP: Tool = {
  name: "7-Zip",
  programs: ["7zz", "7z", "7za", "7zr"],
  unwrap: SEVEN_ZIP_UNWRAP,
  list: (packedTar) => sevenZip("l -slt -ba -sccUTF-8", packedTar),
  extract: (packedTar) => sevenZip("e -so", packedTar),
  parse: (listing) =>
    `\n${listing}`
      .split("\nPath = ")
      .slice(1)
      .map((record) => ({
        name: valueAfter(record, ""),
        size: Number(valueAfter(record, "\nSize = ")) || 0,
        encrypted: valueAfter(record, "\nEncrypted = ") === "+",
      })),
};

function valueAfter(record: string, key: string): string {
  const at = record.indexOf(key);
  return at < 0 ? "" : record.slice(at + key.length, `${record}\n`.indexOf("\n", at + key.length));
}

export const BSDTAR: Tool = {
  name: "bsdtar",
  programs: ["bsdtar"],
  unwrap: '"${1%/*}/bsdcat" "$2"',
  list: () => `"$1" -tv ${BSDTAR_OPTIONS}`,
  extract: () => `"$1" -xO ${BSDTAR_OPTIONS}`,
  parse: (listing) =>
    listing
      .split("\n")
      .filter((line) => line.startsWith("-"))
      .map((line) => parseLongLine(line)),
};

/** As `ls -l` has it: mode, links, owner, group, size, three words of date, and the name. */
function parseLongLine(line: string): Listed {
  let rest = line;
  let size = 0;
  for (let column = 0; column < 8; column++) {
    rest = rest.trimStart();
    if (column === 4) size = Number(rest.slice(0, rest.indexOf(" "))) || 0;
    rest = rest.slice(rest.indexOf(" ") + 1);
  }
  return { name: rest.split("\\\\").join("/"), size, encrypted: false };
}
