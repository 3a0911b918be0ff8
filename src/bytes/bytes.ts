/** What `Buffer` would do, for the code that gjs runs too. */

export function concat(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (let index = 0; index < parts.length; index++) {
    whole.set(parts[index]!, at);
    at += parts[index]!.length;
  }
  return whole;
}

/** Whether the bytes at `offset` spell `text`, each of whose characters stands for a byte. */
export function spells(bytes: Uint8Array, offset: number, text: string): boolean {
  if (offset < 0 || offset + text.length > bytes.length) return false;
  for (let at = 0; at < text.length; at++) {
    if (bytes[offset + at] !== text.charCodeAt(at)) return false;
  }
  return true;
}

export function isZero(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] !== 0) return false;
  }
  return true;
}
