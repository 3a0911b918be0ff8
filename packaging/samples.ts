/**
 * `tsx packaging/samples.ts FOLDER`: makes ROMs of our own artwork, for data/sample.nds and the README's screenshot.
 * The first row of docs/artwork.png has one icon a game; the second has the first game's frames.
 */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { PNG } from "pngjs";
import { buildRom, type Picture, token } from "../fixtures/rom-builder.ts";
import { run } from "./toolchain.ts";

const GAMES = [
  "Pocket Rocket.nds",
  "Fox Trot.zip",
  "Potion Shop.nds",
  "Fair Winds.dsi",
  "Pond Hopper.nds",
  "Gem Cutter.zip",
  "High Trails.nds",
  "Tin Friend.dsi",
  "Melon Drop.ds.gba",
  "Far Orbit.zip",
];
const FRAME_COUNT = 4;

const sheet = PNG.sync.read(readFileSync("docs/artwork.png"));

function pictureAt(column: number, row: number): Picture {
  const palette = [0];
  const indices = Array.from({ length: 1024 }, (_, pixel) => {
    const at = ((row * 32 + (pixel >> 5)) * sheet.width + column * 32 + (pixel % 32)) * 4;
    const [red = 0, green = 0, blue = 0, alpha = 0] = sheet.data.subarray(at, at + 4);
    const colour = (red >> 3) | ((green >> 3) << 5) | ((blue >> 3) << 10);
    if (alpha === 0) return 0;
    return palette.includes(colour, 1) ? palette.indexOf(colour, 1) : palette.push(colour) - 1;
  });
  if (palette.length > 16) throw new Error(`the picture in column ${column} has more than 15 colours`);
  return { indices, palette };
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("usage: tsx packaging/samples.ts FOLDER");
mkdirSync(folder, { recursive: true });

const frames = Array.from({ length: FRAME_COUNT }, (_, column) => pictureAt(column, 1));
const animation = {
  version: 0x103,
  bitmaps: frames.map((frame) => frame.indices),
  palettes: frames.map((frame) => frame.palette),
  tokens: frames.map((_, index) => token(7, { bitmap: index, palette: index })),
};

for (const [column, file] of GAMES.entries()) {
  const name = file.split(".")[0]!;
  const rom = buildRom({
    ...pictureAt(column, 0),
    ...(column === 0 ? animation : {}),
    titles: Array<string>(8).fill(`${name}\nA sample ROM\nnds-thumb`),
    headerTitle: name.toUpperCase(),
    gameCode: "####",
    bannerOffset: 0x400,
  });
  const loose = `${folder}/${file.replace(/zip$/, "nds")}`;
  writeFileSync(loose, rom);
  if (file.endsWith(".zip")) run("zip", ["-qjm", `${folder}/${file}`, loose]);
  if (column === 0) writeFileSync("data/sample.nds", rom);
}
