/** Root among a user's files. It runs on Debian 13 too, whose Node cannot change its user. */
import { existsSync, lchownSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { putFailureRecord } from "../support/cache.ts";
import { cli, expectFailure } from "../support/run.ts";
import { filesIn, put, scratch, tree } from "../support/scratch.ts";
import { installForTest, newUser, rootsFilesIn, sharedCommand, UID, usrLocal } from "./machine.ts";
import { addGame, expectCached } from "./thumbnails.ts";

const pristine = usrLocal();
const [, bundle] = sharedCommand();

it.each(["sudo", "sudo -E"])(
  "every command under %s serves the user, and leaves nothing of root's at home",
  async (sudo) => {
    const user = newUser();
    const game = await addGame(user, "it's caf\udce9.nds");
    const record = putFailureRecord(user.home, "/a.nds");
    user.own();
    const command = (...args) => user.run([...sudo.split(" "), `${user.nvm}/bin/node`, bundle, ...args]).stdout;
    command("install");
    expect(existsSync(record)).toBe(false);
    command("cache", game.path);
    expectCached(user, game);
    command("doctor", game.path);
    command("install", "--user");
    expect(command("uninstall").match(/^Removed nds-thumb/gm)).toHaveLength(2);
    expect([rootsFilesIn(user), usrLocal(), existsSync(`${user.home}/.local`)]).toEqual(["", pristine, false]);
  },
);

it("does not follow a user's link in the prefix", () => {
  const [prefix, elsewhere] = [scratch(), scratch()];
  symlinkSync(elsewhere, `${prefix}/bin`);
  lchownSync(`${prefix}/bin`, UID, UID);
  expectFailure(cli(scratch(), ["install", "--prefix", prefix]), `${prefix}/bin`, "another user's link");
  expect(tree(elsewhere)).toEqual([]);
});

it("does not delete through a user's link in the cache", () => {
  installForTest();
  const [user, rootsHome] = [newUser(), `${scratch()}/root`];
  const record = putFailureRecord(rootsHome, "/a.nds");
  user.sh(`ln -s ${rootsHome}/.cache .cache; sudo nds-thumb install`);
  expect(existsSync(record)).toBe(true);
});

it("removes from a user's install only what that user could", () => {
  installForTest();
  const user = newUser();
  user.sh("sudo nds-thumb install --user");
  const precious = `${put(scratch(), { "precious/nds-thumb": "" })}/precious`;
  user.sh(`rm -r .local/bin; ln -s ${precious} .local/bin`);
  user.attempt(["sudo", "nds-thumb", "uninstall", "--user"]);
  expect(filesIn(precious)).toEqual(["nds-thumb"]);
});
