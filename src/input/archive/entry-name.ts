/** The names of a zip's entries. They are only shown and ranked, so any will do. */
import { crc32 } from "../../rom/crc.ts";
import { readNumber } from "../../rom/layout.ts";

/** The upper half of code page 437, which is what the format prescribes for names that are not UTF-8. */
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
