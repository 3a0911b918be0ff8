/** Real windows, with a change between two visits. A thumbnail service on its own may act otherwise. */
import { readFileSync, truncateSync, utimesSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { thumbnailName } from "../support/cache.ts";
import { commandsIn, problemsIn } from "../support/doctor.ts";
import { expectSuccess } from "../support/run.ts";
import { installForTest, MANAGERS, newUser, sharedCommand } from "./machine.ts";
import {
  addGame,
  cached,
  colourOf,
  DRIVERS,
  expectCached,
  expectInWindow,
  onWhite,
  openWindow,
  zipped,
} from "./thumbnails.ts";

function rewrite(path, bytes, date) {
  writeFileSync(path, bytes);
  utimesSync(path, date, date);
}

it.each([
  ["nautilus", []],
  ["nautilus", ["Games"]],
  ["nemo", []],
  ["nemo", ["Games"]],
])("%s fails on unfinished downloads, and the command of the doctor, given %j, cures that", async (manager, path) => {
  installForTest();
  const user = newUser();
  user.sh("gsettings set org.nemo.preferences thumbnail-limit 4294967296");
  const games = [
    await addGame(user, "a.nds"),
    await addGame(user, "b.dsi"),
    await addGame(user, "c.zip", { pack: zipped }),
  ];
  const wholes = games.map((game) => readFileSync(game.path));
  for (const [index, game] of games.entries()) {
    truncateSync(game.path, Math.floor(wholes[index].length / 2));
    utimesSync(game.path, 5e8, 5e8);
  }
  // Its icon shows that the file manager has been through the folder.
  const visit = async (name) => expectSuccess(openWindow(user, manager, [await addGame(user, name)], { LINGER: "3" }));
  await visit("first visit.nds");
  for (const [index, game] of games.entries()) rewrite(game.path, wholes[index], 1e9);
  await visit("second visit.nds");
  expect(games.flatMap((game) => cached(user, game.path))).toEqual([]);

  const doctor = () => user.attempt(["nds-thumb", "doctor", "--file-manager", manager, ...path]);
  const before = doctor();
  expect(problemsIn(before)).toEqual([expect.stringContaining("while it was unfinished")]);
  expect(before.stdout).toContain("3 ROMs: ");
  user.sh(commandsIn(before).join("\n"));
  expectSuccess(doctor());
  expectInWindow(user, manager, games);
});

it.each(MANAGERS)("%s shows the new icon of a ROM that was replaced", async (manager) => {
  installForTest();
  const user = newUser();
  expectInWindow(user, manager, [await addGame(user, "a.nds")]);
  const replacement = await addGame(user, "a.nds");
  // PCManFM takes a file for changed only if it is newer than its thumbnail.
  const soon = Date.now() / 1000 + 1;
  utimesSync(replacement.path, soon, soon);
  expectInWindow(user, manager, [replacement]);
});

it.each(MANAGERS)("%s shows a new background on the next visit", async (manager) => {
  installForTest();
  const user = newUser();
  const games = [await addGame(user, "a.nds"), await addGame(user, "b.zip", { pack: zipped })];
  expectInWindow(user, manager, games);
  user.sh("nds-thumb install --background white");
  expectInWindow(user, manager, games.map(onWhite));
});

it("a ROM that was replaced by one of the same date keeps the old icon, until the doctor's `cache` command", async () => {
  installForTest();
  const user = newUser();
  const first = await addGame(user, "a.nds");
  expectInWindow(user, "nautilus", [first]);
  const replacement = await addGame(user, "a.nds");
  expectInWindow(user, "nautilus", [first]);
  const [, redraw] = /again: (.*)/.exec(user.sh("nds-thumb doctor Games").stdout);
  user.sh(redraw);
  expectInWindow(user, "nautilus", [replacement]);
});

it("after an install while tumblerd runs, restarting Thunar is not enough, and the doctor's two cures are", async () => {
  const user = newUser();
  const [seen, later] = [await addGame(user, "seen.nds"), await addGame(user, "../later.nds")];
  // One session, so that the service lives on between the visits. `openThunar` says why it takes reloads.
  const story = `
    visit() { PATIENCE=8 ${DRIVERS}/window.sh thunar ~/Games "$@"; }
    ${DRIVERS}/tumbler.py Games/seen.nds
    ${sharedCommand().join(" ")} install --user --file-manager thunar
    if visit ${colourOf(seen)}; then echo "the old service drew our icon" >&2; exit 1; fi
    .local/bin/nds-thumb doctor --file-manager thunar Games > report
    sed -n 's/^  [12]\\. [^:]*: //p' report | sh
    mv later.nds Games
    for reload in 1 2 3 4 5 6; do
      visit ${colourOf(seen)} ${colourOf(later)} && exit
      rm -f .cache/thumbnails/normal/${thumbnailName(`file://${user.home}/Games/later.nds`)}
    done
    exit 1`;
  user.run([`${DRIVERS}/session.sh`, "bash", "-ec", story]);
  expectCached(user, seen);
});
