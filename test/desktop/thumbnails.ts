/** Has real desktop programs make thumbnails, and checks their pixels: the peer, if it ran instead, draws darker ones. */
import { existsSync, truncateSync, utimesSync } from "node:fs";
import { expect } from "vitest";
import { entryName } from "../support/cache.ts";
import { expectPicture } from "../support/pictures.ts";
import { buildRom, expectedRgba, pattern, type Picture } from "../support/rom-builder.ts";
import { put, raw } from "../support/scratch.ts";
import { shared, type User } from "./machine.ts";

export interface Game {
  path: string;
  picture: Picture;
}

const DRIVERS = `${shared("test/desktop")}/test/desktop`;
const SIZES = { normal: 128, large: 256 };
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

export function expectCached(user: User, { path, picture }: Game) {
  const [, uri] = /^uri: (.*)$/m.exec(user.run(["gio", "info", "-a", "none", path]).stdout);
  const entries = Object.entries(SIZES)
    .map(([folder, size]) => [`${user.home}/.cache/thumbnails/${folder}/${entryName(uri)}`, size])
    .filter(([entry]) => existsSync(entry));
  expect(entries, `${uri} is in the cache`).not.toEqual([]);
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

/** The icons are on the screen, and exact in the cache. */
export function expectInWindow(user: User, manager: string, games: readonly Game[], env = {}) {
  const colours = games.map(({ picture }) => expectedRgba(picture).toString("hex", 0, 3).toUpperCase());
  user.run([`${DRIVERS}/session.sh`, `${DRIVERS}/window.sh`, manager, `${user.home}/Games`, ...colours], { env });
  for (const game of games) expectCached(user, game);
}

/** Runs a shell line on a session bus, where settings daemons can start. */
export function inSession(user: User, line: string, env = {}) {
  return user.run([`${DRIVERS}/session.sh`, "sh", "-ec", line], { env });
}
