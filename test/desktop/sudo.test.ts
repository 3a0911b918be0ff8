/** Root among a user's files. It runs on Debian 13 too, whose Node is built in another way. */
import { chmodSync, cpSync, existsSync, lchownSync, rmSync, symlinkSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { putFailureRecord } from "../support/cache.ts";
import { putPackage } from "../support/installer.ts";
import { cli, expectFailure, expectSuccess } from "../support/run.ts";
import { filesIn, put, scratch, tree } from "../support/scratch.ts";
import { hidePrograms, installForTest, newUser, root, rootsFilesIn, sharedCommand, UID, usrLocal } from "./machine.ts";
import { addGame, expectCached } from "./thumbnails.ts";

const pristine = usrLocal();
const [, bundle] = sharedCommand();

it.each(["sudo", "sudo -E", "doas"])(
  "every command under %s serves the user, and leaves nothing of root's at home",
  async (sudo) => {
    const user = newUser();
    const game = await addGame(user, "it's caf\udce9.nds");
    const record = putFailureRecord(user.home, "/a.nds");
    user.own();
    const command = (...args) => user.run([...sudo.split(" "), `${user.nvm}/bin/node`, bundle, ...args]).stdout;
    command("install", "--background", "none");
    expect(existsSync(record)).toBe(false);
    command("cache", game.path);
    expectCached(user, game);
    command("doctor", "--file-manager", "nautilus", game.path);
    command("install", "--user");
    expect(command("uninstall").match(/^Removed nds-thumb/gm)).toHaveLength(2);
    expect(rootsFilesIn(user)).toBe("");
    expect(usrLocal()).toEqual(pristine);
    expect(existsSync(`${user.home}/.local`)).toBe(false);
  },
);

it("a user with doas and no sudo gets a system install, and can remove it", () => {
  hidePrograms("sudo");
  const user = newUser();
  expect(user.run(["node", bundle, "install"]).stdout).toMatch(/^Using doas.*\nInstalled .* in \/usr\/local\./);
  user.sh("nds-thumb uninstall");
  expect(rootsFilesIn(user)).toBe("");
  expect(usrLocal()).toEqual(pristine);
});

it("under sudo, asks the file manager as the user whether it has a sandbox", () => {
  const user = newUser();
  const nemo = `#!/bin/sh\n[ $(id -u) = ${UID} ] && echo nemo 6.8.0\n`;
  chmodSync(`${put(user.home, { "bin/nemo": nemo })}/bin/nemo`, 0o755);
  const sudo = ["sudo", "env", `PATH=${user.home}/bin:/usr/bin`, `${user.nvm}/bin/node`, bundle];
  expect(user.run([...sudo, "install", "--user", "--file-manager", "nemo"]).stdout).toContain("Nemo cannot run");
  user.run([...sudo, "uninstall"]);
});

it("installs with a Node that only root can run, and says what is left to do", () => {
  const user = newUser();
  const secret = scratch();
  cpSync(process.execPath, `${secret}/node`);
  chmodSync(secret, 0o700);
  const sudo = ["sudo", `${secret}/node`, bundle];
  expect(user.run([...sudo, "install"]).stdout).toMatch(/Installed[^]*To finish, run without root: /);
  expectFailure(user.attempt([...sudo, "cache", "--clear-failures"]), `${secret}/node ${bundle}`, "only root can run");
  user.run([...sudo, "uninstall"]);
  expect(rootsFilesIn(user)).toBe("");
  expect(usrLocal()).toEqual(pristine);
});

it("does not remove through a user's link in the prefix", () => {
  const [prefix, elsewhere] = [scratch(), scratch({ "nds-thumb": "" })];
  expectSuccess(cli(scratch(), ["install", "--prefix", prefix]));
  rmSync(`${prefix}/bin`, { recursive: true });
  symlinkSync(elsewhere, `${prefix}/bin`);
  lchownSync(`${prefix}/bin`, UID, UID);
  const { status, stderr } = cli(scratch(), ["uninstall", "--prefix", prefix]);
  expect(status).toBe(1);
  expect(stderr).toContain("another user's link");
  expect(tree(elsewhere)).toEqual(["nds-thumb"]);
});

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
  user.sh(`ln -s ${rootsHome}/.cache .cache; sudo /usr/local/bin/nds-thumb install`);
  expect(existsSync(record)).toBe(true);
});

it("removes from a user's install only what that user could", () => {
  installForTest();
  const user = newUser();
  user.sh("sudo /usr/local/bin/nds-thumb install --user");
  const precious = `${put(scratch(), { "precious/nds-thumb": "" })}/precious`;
  user.sh(`rm -r .local/bin; ln -s ${precious} .local/bin`);
  const { status, stderr } = user.attempt(["sudo", "/usr/local/bin/nds-thumb", "uninstall", "--user"]);
  expect(status).toBe(1);
  expect(stderr).toContain("bin/nds-thumb: not removed: Permission denied");
  expect(filesIn(precious)).toEqual(["nds-thumb"]);
  expect(existsSync(`${user.home}/.local/share/thumbnailers`)).toBe(false);
});

it("under sudo, gives advice for the user's own shell, whatever sudo's PATH and TMPDIR are", () => {
  const user = newUser();
  const rootsTemporary = scratch();
  chmodSync(rootsTemporary, 0o700);
  const sudo = (...args) =>
    user.run(["sudo", `TMPDIR=${rootsTemporary}`, `${user.nvm}/bin/node`, bundle, ...args]).stdout;
  putPackage("");
  put("", { "/usr/bin/nds-thumb": "" });
  chmodSync("/usr/bin/nds-thumb", 0o755);
  onTestFinished(() => void root(`cd /usr; rm -r bin/nds-thumb* share/nds-thumb share/thumbnailers/nds-icon-*`));

  const installed = sudo("install", "--user", "--file-manager", "caja");
  expect(installed).toContain(`run: ${user.home}/.local/bin/nds-thumb doctor`);
  expect(installed).not.toMatch(/PATH|hides|instead of|not checked/);
  expect(sudo("uninstall")).toContain("run: sudo apt remove nds-thumb");
  expect(sudo("install", "--prefix", "/usr/local/elsewhere")).toContain("cannot be seen from under sudo");
  sudo("uninstall", "--prefix", "/usr/local/elsewhere");
});
