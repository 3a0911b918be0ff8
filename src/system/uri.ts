import { hexDigits, NdsThumbError } from "../errors.ts";

const ALPHANUMERIC = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
/** Exactly what GLib leaves unescaped: a cached thumbnail is found by the hash of its URI. */
const UNESCAPED = `${ALPHANUMERIC}!$&'()*+,-./:=@_~`;
const PERCENT = 0x25;
const SLASH = 0x2f;

export function toFileUri(absolutePath: Uint8Array): string {
  let uri = "file://";
  for (let at = 0; at < absolutePath.length; at++) {
    const byte = absolutePath[at]!;
    const character = String.fromCharCode(byte);
    uri += UNESCAPED.includes(character) ? character : `%${hexDigits(byte).padStart(2, "0")}`;
  }
  return uri;
}

export function isUri(input: string): boolean {
  const schemeEnd = input.indexOf("://");
  for (let at = 0; at < schemeEnd; at++) {
    if (!`${ALPHANUMERIC}+.-`.includes(input.charAt(at))) return false;
  }
  return schemeEnd > 0;
}

/** The path that a `file://` URI names. Any other scheme or host is refused here, so nothing ever connects. */
export function fromFileUri(uri: Uint8Array): Uint8Array {
  const root = ["file:///", "file://localhost/"].find((each) => lowerCaseText(uri, 0, each.length) === each);
  if (root === undefined) throw new NdsThumbError("invalid-argument", "only paths and local file:// URIs can be read");
  const path = new Uint8Array(uri.length);
  let length = 0;
  for (let at = root.length - 1; at < uri.length; at++) {
    const escaped = uri[at] === PERCENT ? hexPair(lowerCaseText(uri, at + 1, 2)) : -1;
    if (escaped === 0 || escaped === SLASH) throw new NdsThumbError("invalid-argument", "no name holds %00 or %2F");
    path[length++] = escaped < 0 ? uri[at]! : escaped;
    if (escaped >= 0) at += 2;
  }
  return path.subarray(0, length);
}

function lowerCaseText(bytes: Uint8Array, offset: number, length: number): string {
  return Buffer.from(bytes.subarray(offset, offset + length))
    .toString("latin1")
    .toLowerCase();
}

/** The byte that two hex digits spell, or -1. */
function hexPair(digits: string): number {
  const high = "0123456789abcdef".indexOf(digits.charAt(0));
  const low = "0123456789abcdef".indexOf(digits.charAt(1));
  return digits.length < 2 || high < 0 || low < 0 ? -1 : high * 16 + low;
}
