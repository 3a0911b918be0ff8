/** Has real desktop programs make thumbnails, and checks their pixels: gnome-nds-thumbnailer would draw darker ones. */
import { existsSync, readFileSync, rmSync, truncateSync, utimesSync } from "node:fs";
import { expect } from "vitest";
import { isPictureOfIcon } from "../../src/image/is-icon.ts";
import { thumbnailName } from "../support/cache.ts";
import { expectPicture } from "../support/pictures.ts";
import { buildRom, expectedRgba, pattern, type Picture } from "../../fixtures/rom-builder.ts";
import { expectSuccess } from "../support/run.ts";
import { put, raw } from "../support/scratch.ts";
import { buildZip } from "../support/zip-builder.ts";
import { shared, type User } from "./machine.ts";

export interface Game {
  path: string;
  picture: Picture;
}

export const DRIVERS = `${shared("test/desktop")}/test/desktop`;
const SIZES = { normal: 128, large: 256 };
const MAX_RELOADS = 6;
let count = 0;

/** A ROM in ~/Games with an icon like no other's. Its top half is one colour, which a screenshot shows at any scale. */
export async function addGame(user: User, name: string, { size = 0, pack = (rom) => rom } = {}): Promise<Game> {
  const { indices, palette } = pattern(++count);
  const picture = { indices: indices.fill(1, 0, 512), palette: palette.with(1, 0x7c00 | ((count * 3 + 0x89) % 0x400)) };
  const path = `${user.home}/Games/${name}`;
  put(user.home, { [`Games/${name}`]: await pack(buildRom({ ...picture, logo: true })) });
  if (size) truncateSync(raw(path), size);
  // File managers leave a file alone while it looks freshly written.
  utimesSync(raw(path), 1e9, 1e9);
  user.own();
  return { path, picture };
}

/** As a first install for Nautilus draws it. */
export function onWhite({ path, picture }: Game): Game {
  return { path, picture: { ...picture, background: "ffffff" } };
}

export function zipped(rom: Uint8Array) {
  return buildZip({ "readme.txt": "Read me.\n", "game.nds": rom });
}

/** The thumbnails of a file, each with the size of its folder. */
export function cached(user: User, path: string, manager = "") {
  const { stdout } = user.run(["gio", "info", "-a", "none", path], { env: { LANGUAGE: "" } });
  const [, uri] = /^uri: (.*)$/m.exec(stdout);
  // Old and new Qt each leave other characters unescaped.
  const asQt = [/%5B|%5D|%3B/g, /%3B/g].map((escapes) => uri.replace(escapes, decodeURIComponent));
  const names = [...new Set(manager === "dolphin" ? asQt : [uri])].map(thumbnailName);
  return Object.entries(SIZES)
    .flatMap(([folder, size]) => names.map((name) => [`${user.home}/.cache/thumbnails/${folder}/${name}`, size]))
    .filter(([entry]) => existsSync(entry));
}

export function expectCached(user: User, { path, picture }: Game, manager = "") {
  const entries = cached(user, path, manager);
  expect(entries, `${path} is in the cache`).not.toEqual([]);
  for (const [entry, size] of entries) expectPicture(entry, picture, size);
}

export function expectFromFactory(user: User, game: Game, env = {}) {
  user.run([`${DRIVERS}/gnome-factory.py`, game.path], { env });
  expectCached(user, game);
}

export function expectFromTumbler(user: User, game: Game, env = {}) {
  user.run([`${DRIVERS}/session.sh`, `${DRIVERS}/tumbler.py`, game.path], { env });
  expectCached(user, game);
}

export function colourOf({ picture }: Game): string {
  return expectedRgba(picture).toString("hex", 0, 3).toUpperCase();
}

/** Succeeds once the icons are on the screen. */
export function openWindow(user: User, manager: string, games: readonly Game[], env = {}) {
  const window = [`${DRIVERS}/window.sh`, manager, `${user.home}/Games`, ...games.map(colourOf)];
  return user.attempt([`${DRIVERS}/session.sh`, ...window], { env });
}

/** The icons are on the screen, and exact in the cache. */
export function expectInWindow(user: User, manager: string, games: readonly Game[], env = {}) {
  expectSuccess(manager === "thunar" ? openThunar(user, games, env) : openWindow(user, manager, games, env));
  for (const game of games) expectCached(user, game, manager);
}

/**
 * Thunar's first window asks for a file several times at once, and the threads of tumbler 4.18.0 and 4.18.1 then collide
 * on saving, with any thumbnailer. The thumbnail is lost, or the next thumbnailer draws a blurry one. Only those two are
 * tried again: a wrong picture of our own must fail the test.
 */
function openThunar(user: User, games: readonly Game[], env) {
  const thumbnailsOf = ({ path }: Game) => cached(user, path).map(([thumbnail]) => thumbnail);
  for (let reloads = 0; ; reloads++) {
    const shown = openWindow(user, "thunar", games, { PATIENCE: "10", ...env });
    const blurry = games.flatMap(thumbnailsOf).filter((thumbnail) => !isPictureOfIcon(readFileSync(thumbnail)));
    const isLost = shown.status !== 0 || games.some((game) => thumbnailsOf(game).length === 0);
    if (reloads === MAX_RELOADS || (!isLost && blurry.length === 0)) return shown;
    for (const thumbnail of blurry) rmSync(thumbnail);
  }
}

/** Runs a shell line on a session bus, where settings daemons can start. */
export function inSession(user: User, line: string, env = {}) {
  return user.run([`${DRIVERS}/session.sh`, "sh", "-ec", line], { env });
}
