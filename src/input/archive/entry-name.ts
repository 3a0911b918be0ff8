/** The names of an archive's entries, as the same text whichever reader gave the bytes. */
import { crc32 } from "../../bytes/crc.ts";
import { readNumber } from "../../bytes/fields.ts";

/** The upper half of code page 437, which is what zip prescribes for names that are not UTF-8. */
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

const CP437_START = 0x80;

/** Info-ZIP's extra field: a version, the CRC of the name that it replaces, and then the name in UTF-8. */
const UNICODE_PATH_CRC = { offset: 1, size: 4 } as const;
const UNICODE_PATH_NAME_OFFSET = 5;

/** Inside a 7z, 7-Zip keeps a byte that is not UTF-8 as one of U+EF80 to U+EFFF. In UTF-8 those start in two ways. */
const STAND_IN_STARTS: readonly string[] = ["\xee\xbe", "\xee\xbf"];
const STAND_IN_SIZE = 3;
const STAND_IN_BASE = 0xef00;

export function decodeName(bytes: Uint8Array, unicodePath: Uint8Array): string {
  const isReplaced =
    unicodePath.length > UNICODE_PATH_NAME_OFFSET && readNumber(unicodePath, UNICODE_PATH_CRC) === crc32(bytes, 0);
  // Linux tools write UTF-8 without saying so, hence no look at the flag.
  const asUtf8 = new TextDecoder().decode(isReplaced ? unicodePath.subarray(UNICODE_PATH_NAME_OFFSET) : bytes);
  const name = asUtf8.includes("\ufffd") ? decodeCp437(bytes) : asUtf8;
  return name.includes("\\") ? name.split("\\").join("/") : name;
}

function decodeCp437(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at]!;
    text += byte < CP437_START ? String.fromCharCode(byte) : CP437.charAt(byte - CP437_START);
  }
  return text;
}

/** `listed` comes from a tool, and has one character a byte. */
export function decodeListedName(listed: string): string {
  const bytes = new Uint8Array(listed.length);
  let length = 0;
  let at = 0;
  while (at < listed.length) {
    const isStandIn = at + STAND_IN_SIZE <= listed.length && STAND_IN_STARTS.includes(listed.slice(at, at + 2));
    bytes[length] = isStandIn ? byteBehind(listed.slice(at, at + STAND_IN_SIZE)) : listed.charCodeAt(at);
    length++;
    at += isStandIn ? STAND_IN_SIZE : 1;
  }
  return decodeName(bytes.subarray(0, length), new Uint8Array(0));
}

function byteBehind(standIn: string): number {
  const utf8 = new Uint8Array([standIn.charCodeAt(0), standIn.charCodeAt(1), standIn.charCodeAt(2)]);
  return new TextDecoder().decode(utf8).charCodeAt(0) - STAND_IN_BASE;
}
