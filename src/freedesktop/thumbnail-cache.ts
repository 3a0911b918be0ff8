/** https://specifications.freedesktop.org/thumbnail-spec/latest/ */
import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync, unlinkSync } from "node:fs";
import { toRgb, withBackground } from "../image/background.ts";
import { chunk, PNG_SIGNATURE } from "../image/chunks.ts";
import { encodeIndexedPng } from "../image/indexed-png.ts";
import { readChunks } from "../image/read-chunks.ts";
import { readPngText, textChunk } from "./png-text.ts";
import { readSmallFile } from "../system/small-file.ts";
import { writeAtomically } from "../output/atomic-file.ts";
import type { Icon } from "../rom/icon.ts";
import { onFile, orNull } from "../system/failure.ts";
import { toBytes } from "../system/names.ts";
import type { CacheSize } from "./cache-sizes.ts";

/** A file as the cache knows it. */
export interface Original {
  readonly uri: string;
  readonly thumbnailName: string;
  /** The mtime in whole seconds, the size and the ctime in nanoseconds; null if the file is not there. */
  readonly stats: { readonly mtime: string; readonly size: string; readonly ctime: string } | null;
}

const SOFTWARE = "nds-thumb";
const CTIME_KEY = "X-nds-thumb::CTime";
const BACKGROUND_KEY = "X-nds-thumb::Background";

export function identify(absolutePath: string, uri: string): Original {
  const path = toBytes(absolutePath);
  // In a double, 0.9999999 s rounds up to the next second.
  const found = orNull(() => statSync(path, { bigint: true }));
  const stats = found && {
    mtime: String(wholeSeconds(found.mtimeNs)),
    size: String(found.size),
    ctime: String(found.ctimeNs),
  };
  return { uri, thumbnailName: `${createHash("md5").update(uri).digest("hex")}.png`, stats };
}

/** Rounded down and unsigned, as GLib has it for times before 1970. */
function wholeSeconds(nanoseconds: bigint): bigint {
  const second = 1_000_000_000n;
  return BigInt.asUintN(64, (nanoseconds < 0n ? nanoseconds - second + 1n : nanoseconds) / second);
}

export function readThumbnailText(path: string): Map<string, string> {
  const png = readSmallFile(path);
  return png ? readPngText(png) : new Map<string, string>();
}

export interface Lookup {
  /** Whether there is one for the file at all, however old. */
  readonly exists: boolean;
  /** Whether file managers take it for a thumbnail of the file as it is now. */
  readonly current: boolean;
  /** Whether it really is one: a replaced file can have the old size and date, but not the old ctime. */
  readonly fresh: boolean;
  readonly ours: boolean;
  /** Known only for one of ours. */
  readonly background: string;
}

/** What a folder of thumbnails, or of failure records, has for the file. */
export function lookUp(folder: string, { uri, thumbnailName, stats }: Original): Lookup {
  const path = `${folder}/${thumbnailName}`;
  const text = readThumbnailText(path);
  const exists = text.get("Thumb::URI") === uri;
  const current =
    exists &&
    stats !== null &&
    text.get("Thumb::MTime") === stats.mtime &&
    (text.get("Thumb::Size") ?? stats.size) === stats.size;
  // Other programs and earlier releases note no ctime.
  const fresh =
    current && (text.has(CTIME_KEY) ? text.get(CTIME_KEY) === stats.ctime : writtenAt(path) >= BigInt(stats.ctime));
  return { exists, current, fresh, ours: isByUs(text), background: backgroundNotedIn(text) };
}

function writtenAt(path: string): bigint {
  return orNull(() => statSync(path, { bigint: true }).mtimeNs) ?? 0n;
}

export function backgroundNotedIn(text: ReadonlyMap<string, string>): string {
  return text.get(BACKGROUND_KEY) ?? "none";
}

export function isByUs(text: ReadonlyMap<string, string>): boolean {
  return text.get("Software") === SOFTWARE;
}

export function writeThumbnail(
  folder: string,
  { uri, thumbnailName, stats }: Original,
  icon: Icon,
  size: CacheSize,
  background: string,
): void {
  const text = [
    textChunk("Thumb::URI", uri),
    textChunk("Thumb::MTime", stats?.mtime ?? ""),
    textChunk("Thumb::Size", stats?.size ?? ""),
    textChunk(CTIME_KEY, stats?.ctime ?? ""),
    ...(background === "none" ? [] : [textChunk(BACKGROUND_KEY, background)]),
    textChunk("Software", SOFTWARE),
  ];
  store(`${folder}/${thumbnailName}`, encodeIndexedPng(withBackground(icon, background), size, text, []));
}

/** Gives one of ours another background. That needs no ROM, as only its palette changes. */
export function recolourThumbnail(path: string, background: string): void {
  const chunks = readChunks(onFile(path, () => readFileSync(toBytes(path)))).flatMap(({ type, data }) => {
    if (type === "PLTE") return [...paletteOn(background, data), textChunk(BACKGROUND_KEY, background)];
    const isReplaced = type === "tRNS" || (type === "tEXt" && data.indexOf(BACKGROUND_KEY) === 0);
    return isReplaced ? [] : [chunk(type, data)];
  });
  store(path, Buffer.concat([PNG_SIGNATURE, ...chunks, chunk("IEND", new Uint8Array(0))]));
}

/** The icon's 15 colours, between the two that stand for its background: index 0 if it had none, and else 16. */
function paletteOn(background: string, palette: Buffer): Uint8Array[] {
  const { red, green, blue } = toRgb(background === "none" ? "black" : background);
  const alpha = background === "none" ? 0 : 255;
  return [
    chunk("PLTE", Uint8Array.of(red, green, blue, ...palette.subarray(3, 3 * 16), red, green, blue)),
    chunk("tRNS", new Uint8Array(17).fill(alpha).fill(255, 1, 16)),
  ];
}

function store(path: string, png: Uint8Array): void {
  onFile(path, () => writeAtomically(path, `${path}.${SOFTWARE}-${process.pid}`, png, 0o600));
}

/** Whether there was any to remove. */
export function removeFromCache(folders: readonly string[], { thumbnailName }: Original): boolean {
  const entries = folders.map((folder) => `${folder}/${thumbnailName}`).filter((path) => existsSync(path));
  for (const path of entries) onFile(path, () => unlinkSync(path));
  return entries.length > 0;
}
