import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { textChunk } from "../../src/freedesktop/png-text.ts";
import { PNG } from "pngjs";
import { put } from "./scratch.ts";

const DOT = PNG.sync.write(new PNG({ width: 1, height: 1 }));

/** The picture with these chunks after its header. */
export function pngWith(chunks, png = DOT): Buffer {
  return Buffer.concat([png.subarray(0, 33), ...chunks, png.subarray(33)]);
}

export function thumbnailName(uri: string): string {
  return `${createHash("md5").update(uri).digest("hex")}.png`;
}

/** Leaves in `home`'s cache what another program would for a file with a plain name, and returns its path. */
export function putOthersThumbnail(home: string, folder: string, file: string, png = DOT): string {
  const mtime = Math.floor((statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0) / 1000);
  const text = [textChunk("Thumb::URI", `file://${file}`), textChunk("Thumb::MTime", String(mtime))];
  const path = `.cache/thumbnails/${folder}/${thumbnailName(`file://${file}`)}`;
  return `${put(home, { [path]: pngWith(text, png) })}/${path}`;
}

export function putFailureRecord(home: string, file: string): string {
  return putOthersThumbnail(home, "fail/gnome-thumbnail-factory", file);
}
