import { colourAt, type Icon, ICON_SIZE, type Rgb } from "../../rom/icon.ts";
import type { Env } from "../../system/names.ts";

/** Where a labelled line's value begins. */
export const VALUE_COLUMN = 13;
const GAP = "  ";
const FOREGROUND = 38;
const BACKGROUND = 48;
const RESET = "\x1b[0m";

/** xterm's colours from 16 on are a 6×6×6 cube of these levels. */
const CUBE_START = 16;
const CUBE_LEVELS = [0, 95, 135, 175, 215, 255];

/** The icon, with the text beside it or, where that would wrap, below. `columns` is 0 if it is not known. */
export function besideIcon(icon: Icon, text: readonly string[], columns: number, env: Env): string[] {
  const art = drawIcon(icon, env.COLORTERM === "truecolor" || env.COLORTERM === "24bit");
  const room = columns > 0 ? columns - ICON_SIZE - GAP.length : Infinity;
  const lines = text.flatMap((line) => wrap(line, room));
  if (lines.some((line) => width(line) > room)) return [...art, ...text];

  const rows: string[] = [];
  for (let row = 0; row < Math.max(art.length, lines.length); row++) {
    const left = art[row] ?? " ".repeat(ICON_SIZE);
    const right = lines[row] ?? "";
    rows.push(`${left}${GAP}${right}`.trimEnd());
  }
  return rows;
}

/** In half blocks, two pixels a cell. */
function drawIcon(icon: Icon, trueColour: boolean): string[] {
  const rows: string[] = [];
  for (let y = 0; y < ICON_SIZE; y += 2) {
    let row = "";
    for (let x = 0; x < ICON_SIZE; x++) {
      const upper = y * ICON_SIZE + x;
      row += cell(colourAt(icon, upper), colourAt(icon, upper + ICON_SIZE), trueColour);
    }
    rows.push(row);
  }
  return rows;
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
  if (upper) {
    const background = lower ? setColour(BACKGROUND, lower, trueColour) : "";
    return `${setColour(FOREGROUND, upper, trueColour)}${background}▀${RESET}`;
  }
  if (lower) return `${setColour(FOREGROUND, lower, trueColour)}▄${RESET}`;
  return " ";
}

function setColour(layer: number, { red, green, blue }: Rgb, trueColour: boolean): string {
  if (trueColour) return `\x1b[${layer};2;${red};${green};${blue}m`;
  const side = CUBE_LEVELS.length;
  const index = CUBE_START + side * side * nearestLevel(red) + side * nearestLevel(green) + nearestLevel(blue);
  return `\x1b[${layer};5;${index}m`;
}

/** Its place in CUBE_LEVELS. */
function nearestLevel(value: number): number {
  const distances = CUBE_LEVELS.map((level) => Math.abs(level - value));
  return distances.lastIndexOf(Math.min(...distances));
}
