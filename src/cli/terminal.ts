/** Standard output and error. Writes are synchronous, so that a failure belongs to the command that met it. */
import { writeSync } from "node:fs";
import type { Warning } from "../errors.ts";
import { onFile, orNull, whenReady } from "../system/failure.ts";
import { printable } from "../system/names.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

function writeAll(fd: number, data: string | Uint8Array): void {
  const bytes = Buffer.from(data);
  let written = 0;
  while (written < bytes.length) written += whenReady(() => writeSync(fd, bytes, written));
}

export function writeOut(data: string | Uint8Array): void {
  onFile("standard output", () => writeAll(STDOUT, data));
}

/** If this fails, there is nowhere left to say so. */
export function writeError(text: string): void {
  orNull(() => writeAll(STDERR, text));
}

export function print(...lines: string[]): void {
  writeOut(lines.map((line) => `${printable(line)}\n`).join(""));
}

/** For a line before work that must go on even if nobody reads the output any more. */
export function printInPassing(line: string): void {
  orNull(() => print(line));
}

export function say(message: string): void {
  writeError(`nds-thumb: ${printable(message)}\n`);
}

export function warn(file: string, warnings: readonly Pick<Warning, "message">[]): void {
  for (const { message } of warnings) say(`${file}: warning: ${message}`);
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function inputName(input: string): string {
  return input === "-" ? "standard input" : input;
}

export function sayNoRomIn(folders: Iterable<string>): void {
  for (const folder of folders) say(`${folder}: no Nintendo DS ROM was found in this folder`);
}
