import { existsSync, readFileSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { killingTools } from "../support/break-off.ts";
import { commandsIn } from "../support/doctor.ts";
import { cli, expectSuccess } from "../support/run.ts";
import { scratch, tree } from "../support/scratch.ts";
import { ENTRY, installForTest, newUser, root, sharedCommand, UID } from "./machine.ts";
import { addGame, DRIVERS, expectCached, expectFromFactory, expectFromTumbler, onWhite, zipped } from "./thumbnails.ts";

it("a prefix with spaces and quotes gives an entry that runs", async () => {
  const user = newUser();
  const prefix = `/usr/local/a "b" $c's 100%`;
  expectSuccess(cli(scratch(), ["install", "--prefix", prefix]));
  onTestFinished(() => void cli("/", ["uninstall", "--prefix", prefix]));
  const env = { XDG_DATA_DIRS: `${prefix}/share:/usr/share` };
  expectFromFactory(user, await addGame(user, "Factory.nds"), env);
  expectFromTumbler(user, await addGame(user, "Tumbler.nds"), env);
});

it("broken off around the real MIME database, an uninstall still leaves nothing", () => {
  const prefix = scratch({ "lib/other": "" });
  const command = (action, env = {}) => cli(prefix, [action, "--prefix", prefix], { env });
  // These removals are the MIME package's and its database's. test/exhaustive/ tries every step.
  for (let step = 6; step < 24; step++) {
    expectSuccess(command("install"));
    expect(command("uninstall", { PATH: killingTools(step) }).status).toBe(1);
    expectSuccess(command("uninstall"));
    expect(tree(prefix), `step ${step}`).toEqual(["lib/", "lib/other"]);
  }
});

it("a 7z gets its icon inside the sandbox once the doctor's fix has been run", async () => {
  installForTest();
  const user = newUser();
  const { path, picture } = await addGame(user, "a.nds");
  user.sh("cd Games; 7zz a a.7z a.nds");
  const packed = { path: path.replace(/nds$/, "7z"), picture };
  const [fix] = commandsIn(user.attempt(["nds-thumb", "doctor", packed.path]));
  expect(fix).toBe("nds-thumb install --archives all");
  user.sh(fix);
  expectFromFactory(user, packed);
});

it("the script in an entry serves tumbler too, and a later system install says how to remove it", async () => {
  const user = newUser();
  const own = `${user.home}/.local/share/thumbnailers/nds-icon-thumbnailer.thumbnailer`;
  user.run([...sharedCommand(), "install", "--user"]);
  expect(readFileSync(own, "utf8")).toMatch(/^# nds-thumb's thumbnailer[^]*\nExec=\/usr\/bin\/gjs -c /);
  expectFromTumbler(user, onWhite(await addGame(user, "a.zip", { pack: zipped })));

  onTestFinished(() => void root("nds-thumb uninstall"));
  const [, removal] = /which hides .* run: (.*)/.exec(user.sh(".local/bin/nds-thumb install").stdout);
  user.sh(removal);
  expect(existsSync(own)).toBe(false);
  expectFromFactory(user, onWhite(await addGame(user, "b.nds")));
});

it("from inside Toolbx, installs what the desktop outside can run", async () => {
  root("mkdir -p /var/toolbx/run/host/usr/bin; touch /var/toolbx/run/.toolboxenv /var/toolbx/run/host/usr/bin/gjs");
  const user = newUser();
  const inside = `mount --bind /var/toolbx/run /run; exec setpriv --reuid ${UID} --regid ${UID} --clear-groups "$@"`;
  const command = ["unshare", "--mount", "sh", "-ec", inside, "sh", ...sharedCommand(), "install"];
  expect(user.run(command, { uid: 0 }).stdout).toMatch(/^Inside Toolbx[^]*script, on \/usr\/bin\/gjs/);
  expectFromFactory(user, onWhite(await addGame(user, "a.nds")));
  expect(existsSync(ENTRY)).toBe(false);
});

it("removes gnome-nds-thumbnailer's blurry thumbnail, and keeps its own", async () => {
  const user = newUser();
  const game = onWhite(await addGame(user, "a.nds"));
  user.run([`${DRIVERS}/gnome-factory.py`, game.path]);
  onTestFinished(() => void root("nds-thumb uninstall"));
  expect(user.run([...sharedCommand(), "install"]).stdout).toContain("Removed 1 outdated ROM thumbnail");
  expectFromFactory(user, game);
  user.sh("nds-thumb install");
  expectCached(user, game);
});

it("with a temporary folder that is full, or nearly so, an install keeps the entry that works", () => {
  installForTest();
  const entry = readFileSync(ENTRY, "utf8");
  const TMPDIR = scratch();
  // The sample takes 12 KB, and its picture 4 more.
  const statuses = [4, 12, 16, 64].map((kilobytes) => {
    root(`mount -t tmpfs -o size=${kilobytes}k none ${TMPDIR}`);
    const { status, stderr } = cli(scratch(), ["install"], { env: { TMPDIR } });
    root(`umount ${TMPDIR}`);
    expect(stderr).toBe(status === 0 ? "" : `nds-thumb: ${TMPDIR}: no space left on the disk\n`);
    expect(readFileSync(ENTRY, "utf8")).toBe(entry);
    return status;
  });
  expect(statuses).toEqual([1, 1, 1, 0]);
});
