/** The names of an archive's entries, as the same text whichever reader gave the bytes. */
import { crc32 } from "../../rom/crc.ts";
import { readNumber } from "../../rom/layout.ts";

/** The upper half of code page 437, which is what zip prescribes for names that are not UTF-8. */
const CP437 =
  "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0";

/** `unicodePath` is Info-ZIP's extra field: a version, the CRC of the name that it replaces, and UTF-8. */
export function decodeName(bytes: Uint8Array, unicodePath: Uint8Array): string {
  const isReplaced = unicodePath.length > 5 && readNumber(unicodePath, { offset: 1, size: 4 }) === crc32(bytes, 0);
  // Linux tools write UTF-8 without saying so, hence no look at the flag.
  let name = new TextDecoder().decode(isReplaced ? unicodePath.subarray(5) : bytes);
  if (name.includes("\ufffd")) {
    name = "";
    for (let at = 0; at < bytes.length; at++) {
      name += bytes[at]! < 0x80 ? String.fromCharCode(bytes[at]!) : CP437.charAt(bytes[at]! - 0x80);
    }
  }
  return name.includes("\\") ? name.split("\\").join("/") : name;
}

/** `listed` comes from a tool, and has one character a byte. */
export function decodeListedName(listed: string): string {
  const bytes = new Uint8Array(listed.length);
  let length = 0;
  for (let at = 0; at < listed.length; at++) {
    // Inside a 7z, 7-Zip keeps a byte that is not UTF-8 as one of U+EF80 to U+EFFF.
    const isStandIn = listed.charCodeAt(at) === 0xee && ["\xbe", "\xbf"].includes(listed.charAt(at + 1));
    if (isStandIn && at + 2 < listed.length) {
      bytes[length++] = ((listed.charCodeAt(at + 1) & 3) << 6) | (listed.charCodeAt(at + 2) & 0x3f);
      at += 2;
    } else bytes[length++] = listed.charCodeAt(at);
  }
  return decodeName(bytes.subarray(0, length), new Uint8Array(0));
}
