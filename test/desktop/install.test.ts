import { existsSync, lchownSync, mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { putFailureRecord } from "../support/cache.ts";
import { CLI, cli, cliWith, expectFailure, expectSuccess, run } from "../support/run.ts";
import { filesIn, put, scratch, tree } from "../support/scratch.ts";
import { cloneInto, ENTRY, hideSystemNode, installForTest, newUser, root, UID, usrLocal } from "./machine.ts";
import { addGame, expectFromFactory, expectFromTumbler, expectInWindow } from "./thumbnails.ts";

const pristine = usrLocal();
const rootsFilesIn = (folder) => root(`find ${folder} ! -uid ${UID}`);

describe("install.sh, with Node only in the user's home", () => {
  let user;
  beforeAll(() => cloneInto((user = newUser())));

  it("goes from a fresh clone to icons, and back to nothing", async () => {
    hideSystemNode();
    const game = await addGame(user, "Game.nds");
    putFailureRecord(user.home, game.path);
    user.own();
    const { stdout } = user.sh("umask 077; clone/install.sh");
    expect(stdout).toMatch(/Using sudo[^]*native nds-thumbnailer[^]*Removed 1 cached failure[^]*nautilus -q/);
    expect(root("find /usr/local -path '*nds-*' \\( ! -uid 0 -o ! -perm -o=r \\)")).toBe("");
    expect([rootsFilesIn(user.home), user.sh("git -C clone status --short").stdout]).toEqual(["", ""]);

    renameSync(`${user.home}/clone`, `${user.home}/moved`);
    expectFromFactory(user, game);
    expectFromTumbler(user, await addGame(user, "Second.nds"));
    expectInWindow(user, "nautilus", [game, await addGame(user, "Third.nds")]);
    user.run(["nds-thumb", "doctor", game.path]);

    // A clone that was never built, and no network.
    user.sh("git clone -q moved bare; mv moved clone; bare/install.sh --uninstall", {
      env: { npm_config_offline: "true" },
    });
    expect(usrLocal()).toEqual(pristine);
    expect(existsSync(`${user.home}/bare/node_modules`)).toBe(false);
  });

  it("works through sudo, twice over, and leaves nothing of root's at home", async () => {
    hideSystemNode();
    const game = await addGame(user, "Sudo.nds");
    putFailureRecord(user.home, game.path);
    user.own();
    user.sh("sudo -E clone/install.sh; sudo clone/install.sh");
    expectFromFactory(user, game);
    user.sh("sudo nds-thumb cache Games; nds-thumb uninstall");
    expect([rootsFilesIn(user.home), usrLocal()]).toEqual(["", pristine]);
  });

  it("falls back on the standalone executable where there is no linker", async () => {
    hideSystemNode();
    const { stdout, stderr } = user.sh("CC=no-such-linker clone/install.sh");
    expect(stderr + stdout).toMatch(/there is no linker[^]*Falling back on the standalone/);
    expect(readFileSync(ENTRY, "utf8")).toContain("Exec=/usr/local/bin/nds-thumb -s");
    expectFromFactory(user, await addGame(user, "Fallback.nds"));
    user.sh("clone/install.sh --uninstall");
    expect(usrLocal()).toEqual(pristine);
  });

  it("--user needs no root, and serves file managers that have no sandbox", async () => {
    user.sh("clone/install.sh --user", { env: { XDG_CURRENT_DESKTOP: "XFCE" } });
    expect(usrLocal()).toEqual(pristine);
    expectFromTumbler(user, await addGame(user, "User.dsi"));
    user.sh("clone/install.sh --uninstall");
    expect(root(`find ${user.home}/.local -name '*nds-*' -o -name mime`)).toBe("");
  });

  it("says what to get where there is no Node", () => {
    hideSystemNode();
    const { status, stderr } = user.attempt(["clone/install.sh"], { env: { HOME: "/", PATH: "/usr/bin:/bin" } });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^install.sh: Node 20 or later is needed: get it .*\n$/),
    ]);
  });
});

it("install.sh works as plain root", async () => {
  root("./install.sh");
  const user = newUser();
  expectFromFactory(user, await addGame(user, "Game.nds"));
  root("./install.sh --uninstall");
  expect(usrLocal()).toEqual(pristine);
});

it("a prefix with spaces and quotes gives an entry that runs", async () => {
  const user = newUser();
  const prefix = `/usr/local/a "b" $c's 100%`;
  expectSuccess(cli(scratch(), ["install", "--prefix", prefix]));
  onTestFinished(() => void cli("/", ["uninstall", "--prefix", prefix]));
  const env = { XDG_DATA_DIRS: `${prefix}/share:/usr/share` };
  expectFromFactory(user, await addGame(user, "Factory.nds"), env);
  expectFromTumbler(user, await addGame(user, "Tumbler.nds"), env);
});

it("broken off after any change, with a real MIME database, an uninstall still leaves nothing", () => {
  const prefix = scratch({ "lib/other": "" });
  const command = (action, step) =>
    run(prefix, [...(step ? cliWith("break-off.cjs") : CLI), action, "--prefix", prefix], { env: { STEP: step } });
  for (const broken of ["install", "uninstall"]) {
    for (let step = 1, status = "SIGKILL"; status === "SIGKILL"; step++) {
      if (broken === "uninstall") expectSuccess(command("install"));
      status = command(broken, String(step)).status;
      expectSuccess(command("uninstall"));
      expect(tree(prefix), `${broken}, step ${step}`).toEqual(["lib/", "lib/other"]);
    }
  }
});

describe("root", () => {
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
    expect(rootsFilesIn(user.home)).toBe("");
    const precious = `${scratch()}/precious`;
    mkdirSync(precious);
    put(precious, { "nds-thumb": "" });
    user.sh(`rm -r .local/bin; ln -s ${precious} .local/bin`);
    user.attempt(["sudo", "nds-thumb", "uninstall", "--user"]);
    expect(filesIn(precious)).toEqual(["nds-thumb"]);
  });
});
