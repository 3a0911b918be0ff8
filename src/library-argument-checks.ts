/** The library's callers may be JavaScript, so what they pass is checked. */
import { NdsThumbError } from "./errors.ts";
import { ICON_SIZE } from "./rom/icon.ts";

const MAX_TICKS = 0xffff;

export function expectArgument(isValid: boolean, what: string): void {
  if (!isValid) throw new NdsThumbError("invalid-argument", `expected ${what}`);
}

export function hasShapeOfIcon(value: unknown): boolean {
  const { indices, palette } = fieldsOf(value);
  if (!Array.isArray(palette) || !Array.from(palette).every(isRgb)) return false;
  const pixels: unknown[] =
    Array.isArray(indices) || ArrayBuffer.isView(indices) ? Array.from(indices as Uint8Array) : [];
  return pixels.length === ICON_SIZE ** 2 && pixels.every((index) => typeof index === "number" && index in palette);
}

export function hasIconAndAnimation(value: unknown): boolean {
  const { icon, animation } = fieldsOf(value);
  const { frames } = fieldsOf(animation);
  const hasFrames = Array.isArray(frames) && frames.length > 0 && Array.from(frames).every(isFrame);
  return hasShapeOfIcon(icon) && (animation === null || hasFrames);
}

export function isTitles(value: unknown): boolean {
  const isTitle = (title: unknown): boolean => !title || typeof fieldsOf(title).name === "string";
  return typeof value === "object" && value !== null && Object.values(value).every(isTitle);
}

function isRgb(value: unknown): boolean {
  const { red, green, blue } = fieldsOf(value);
  return [red, green, blue].every((level) => typeof level === "number");
}

function isFrame(value: unknown): boolean {
  const { icon, ticks } = fieldsOf(value);
  return hasShapeOfIcon(icon) && typeof ticks === "number" && ticks >= 0 && ticks <= MAX_TICKS;
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return Object(value) as Record<string, unknown>;
}
