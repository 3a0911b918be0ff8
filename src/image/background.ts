/** `--background`: a colour for the pixels that the icon leaves transparent. */
import type { Icon, Rgb } from "../rom/icon.ts";

export const BACKGROUND_RULE = "the background must be white, black, #RRGGBB or none";

/** The one spelling of the colour that `text` names: white, black, #rrggbb or none. Empty if it names none of them. */
export function parseBackground(text: string): string {
  const name = text.toLowerCase();
  if (name === "white" || name === "#ffffff") return "white";
  if (name === "black" || name === "#000000") return "black";
  if (name === "none") return name;
  for (let at = 1; at < name.length; at++) {
    if (!"0123456789abcdef".includes(name.charAt(at))) return "";
  }
  return name.length === 7 && name.startsWith("#") ? name : "";
}

/** Index 0 is transparent to every encoder, so its pixels move to a new last colour. */
export function withBackground(icon: Icon, background: string): Icon {
  if (background === "none") return icon;
  const indices = icon.indices.slice();
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] === 0) indices[at] = icon.palette.length;
  }
  return { indices, palette: [...icon.palette, toRgb(background)] };
}

export function toRgb(background: string): Rgb {
  const value = background === "white" ? 0xffffff : background === "black" ? 0 : parseInt(background.slice(1), 16);
  return { red: value >> 16, green: (value >> 8) & 0xff, blue: value & 0xff };
}
