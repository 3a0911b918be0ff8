/**
 * File names are bytes and need not be UTF-8. In a name that is not, each byte from 0x80 up is held as the lone
 * surrogate 0xDC00 + byte, so that names stay strings until they reach the file system.
 */
import { isUtf8 } from "node:buffer";
import { existsSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, normalize, resolve } from "node:path";
import { printableBytes } from "./printable.ts";
import { fromFileUri, isUri, toFileUri } from "./uri.ts";

export type Env = Readonly<Record<string, string | undefined>>;

/** How many links Linux follows in one path. */
export const MAX_LINKS = 40;

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/u;

export function toName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return Array.from(bytes, (byte) => String.fromCharCode(byte < 0x80 ? byte : ESCAPE_BASE + byte)).join("");
}

export function toBytes(name: string): Buffer {
  if (!ESCAPED_BYTE.test(name)) return Buffer.from(name);
  return Buffer.concat(
    Array.from(name, (each) => (ESCAPED_BYTE.test(each) ? Buffer.of(each.charCodeAt(0) & 0xff) : Buffer.from(each))),
  );
}

export function printable(text: string): string {
  return printableBytes(toBytes(text));
}

/** The path that a path or a `file://` URI names. */
export function toPath(input: string): string {
  return isUri(input) ? normalize(toName(Buffer.from(fromFileUri(toBytes(input))))) : input;
}

export function glibUri(absolutePath: string): string {
  return toFileUri(toBytes(absolutePath));
}

export function realPath(path: string): string {
  return toName(realpathSync.native(toBytes(path), "buffer"));
}

/** As GLib makes a path absolute: links stay unresolved, those in the shell's $PWD too. */
export function absolutePath(path: string, env: Env): string {
  const { PWD = "" } = env;
  const whole = isAbsolute(path) ? path : `${isAbsolute(PWD) && isSameFile(PWD, ".") ? PWD : realPath(".")}/${path}`;
  // To GLib, `link/..` is the folder that holds the link. The kernel, which opens the file, follows the link first.
  const [upToLastParent] = /^.*\/\.\.(?=\/|$)/s.exec(whole) ?? [];
  if (!upToLastParent || !existsSync(toBytes(upToLastParent)) || isSameFile(upToLastParent, resolve(upToLastParent))) {
    return resolve(whole);
  }
  return resolve(realPath(upToLastParent) + whole.slice(upToLastParent.length));
}

export function isSameFile(one: string, other: string): boolean {
  try {
    const [first, second] = [statSync(toBytes(one)), statSync(toBytes(other))];
    return first.dev === second.dev && first.ino === second.ino;
  } catch {
    return false;
  }
}

export function isWithin(folder: string, path: string): boolean {
  return path === folder || path.startsWith(folder.endsWith("/") ? folder : `${folder}/`);
}
