import { colourAt, type Icon, ICON_SIZE, type Rgb } from "../rom/icon.ts";
import type { Env } from "../system/names.ts";

/** Where a labelled line's value begins. */
export const VALUE_COLUMN = 13;
const GAP = "  ";
const FOREGROUND = 38;
const BACKGROUND = 48;

/** The icon in half blocks, two pixels a cell, with the text beside it or, where that would wrap, below. */
export function besideIcon(icon: Icon, text: readonly string[], columns: number, env: Env): string[] {
  const trueColour = /^(truecolor|24bit)$/.test(env.COLORTERM ?? "");
  const art = Array.from({ length: ICON_SIZE / 2 }, (_, row) =>
    Array.from({ length: ICON_SIZE }, (_, x) => {
      const upper = 2 * row * ICON_SIZE + x;
      return cell(colourAt(icon, upper), colourAt(icon, upper + ICON_SIZE), trueColour);
    }).join(""),
  );
  const room = (columns || Infinity) - ICON_SIZE - GAP.length;
  const lines = text.flatMap((line) => wrap(line, room));
  if (lines.some((line) => width(line) > room)) return [...art, ...text];
  return Array.from({ length: Math.max(art.length, lines.length) }, (_, row) =>
    `${art[row] ?? " ".repeat(ICON_SIZE)}${GAP}${lines[row] ?? ""}`.trimEnd(),
  );
}

/** Breaks a long line after spaces and slashes; a labelled one goes on under its value. */
function wrap(line: string, room: number): string[] {
  const indent = " ".repeat(line.startsWith(" ") ? VALUE_COLUMN : 0);
  const lines = [""];
  for (const word of line.split(/(?<=[ /])/)) {
    if (width(lines.at(-1) + word.trimEnd()) > room) lines.push(indent);
    lines[lines.length - 1] += word;
  }
  return lines.map((each) => each.trimEnd());
}

/** East Asian letters take two cells. */
function width(text: string): number {
  return text.replace(/[\u1100-\uffff]/g, "xx").length;
}

function cell(upper: Rgb | null, lower: Rgb | null, trueColour: boolean): string {
  const paint = (layer: number, colour: Rgb | null): string =>
    colour
      ? `\x1b[${layer};${trueColour ? `2;${colour.red};${colour.green};${colour.blue}` : `5;${cube(colour)}`}m`
      : "";
  if (upper) return `${paint(FOREGROUND, upper)}${paint(BACKGROUND, lower)}▀\x1b[0m`;
  return lower ? `${paint(FOREGROUND, lower)}▄\x1b[0m` : " ";
}

/** The nearest of xterm's 6×6×6 colours, whose levels are 0, 95, 135, 175, 215 and 255. */
function cube({ red, green, blue }: Rgb): number {
  const step = (level: number): number => (level < 48 ? 0 : Math.max(Math.round((level - 55) / 40), 1));
  return 16 + 36 * step(red) + 6 * step(green) + step(blue);
}
