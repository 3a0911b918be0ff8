/** install.sh from a fresh clone, with the real registry. */
import {
  chmodSync,
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { beforeEach, expect, it, onTestFinished } from "vitest";
import { putFailureRecord } from "../support/cache.ts";
import { examplesIn } from "../support/examples.ts";
import { expectPicture } from "../support/pictures.ts";
import { filesIn, put, scratch } from "../support/scratch.ts";
import {
  cloneInto,
  ENTRY,
  expectNativeEntry,
  hidePrograms,
  hideSystemNode,
  installForTest,
  newUser,
  root,
  rootsFilesIn,
  shared,
  sharedCommand,
  usrLocal,
} from "./machine.ts";
import { addGame, expectFromFactory, expectFromTumbler, expectInWindow, onWhite, zipped } from "./thumbnails.ts";

const pristine = usrLocal();
// Other programs write to the temporary folders too, so only the build's own part of them counts.
const buildFolders = `${tmpdir()}/nds-thumb-build.* /var/tmp/nds-thumb-build.*`;
const filesOf = ({ home }) => root(`find ${home} ${buildFolders} ! -type d 2>/dev/null | sort`);

let user;
beforeEach(() => cloneInto((user = newUser())));

/** Puts a wrapper around npm that notes the size of the packages in its cache, and returns a way to read that in MB. */
function meterNpm() {
  const npm = root(`readlink -f ${user.nvm}/bin/npm`).trim();
  const tarballs = `grep -rh '\\.tgz' "$npm_config_cache/_cacache/index-v5" | grep -o '"size":[0-9]*' | cut -d: -f2`;
  rmSync(`${user.nvm}/bin/npm`);
  put(user.home, { fetched: "" });
  const wrapper = `#!/bin/sh\nnode ${npm} "$@" || exit\n${tarballs} > ${user.home}/fetched 2>/dev/null\n`;
  writeFileSync(`${user.nvm}/bin/npm`, wrapper, { mode: 0o755 });
  user.own();
  return () => sum(readFileSync(`${user.home}/fetched`, "utf8").split("\n")) / 1e6;
}

const sum = (numbers) => numbers.reduce((total, each) => total + Number(each), 0);

function expectDownload(stdout, fetched, most) {
  expect(fetched).toBeLessThan(most);
  expect(Math.abs(sum(stdout.match(/\d+(?= MB)/g)) - fetched), "the sizes that it announces").toBeLessThan(
    0.1 * fetched + 2,
  );
}

it("goes from a download with no run bits to icons, and back to nothing with no Node", async () => {
  hideSystemNode();
  const fetched = meterNpm();
  const game = onWhite(await addGame(user, "Game.zip", { pack: zipped }));
  put(user.home, { "clone/node_modules/mine/index.js": "" });
  user.own();
  user.sh("find clone -type f -exec chmod a-x {} +");
  const before = filesOf(user);
  const { stdout } = user.sh("umask 077; sh clone/install.sh");
  expect(stdout).toMatch(/Compiling[^]*Using sudo[^]*nautilus -q/);
  expectNativeEntry();
  expectDownload(stdout, fetched(), 75);
  expect(filesOf(user)).toBe(before);
  expect(root("find /usr/local -path '*nds-*' \\( ! -uid 0 -o ! -perm -o=r \\)")).toBe("");

  renameSync(`${user.home}/clone`, `${user.home}/moved`);
  expectFromTumbler(user, onWhite(await addGame(user, "Second.nds")));
  expectInWindow(user, "nautilus", [game, onWhite(await addGame(user, "Third.nds"))]);
  user.run(["nds-thumb", "doctor", game.path]);

  user.sh("rm -r .nvm; sh moved/install.sh --uninstall");
  expect(usrLocal()).toEqual(pristine);
});

it("works on Node 18.19 with npm 9, as do the command and the library", async () => {
  user.sh(`npm install --prefix old --no-bin-links --no-audit node-linux-${process.arch}@18.19.1 npm@9.2.0
    cd ${user.nvm}/bin; ln -sf ~/old/node_modules/node-linux-*/bin/node .
    ln -sf ~/old/node_modules/npm/bin/npm-cli.js npm`);
  expect(user.sh("node --version; npm --version").stdout).toBe("v18.19.1\n9.2.0\n");
  hideSystemNode();
  const fetched = meterNpm();
  const { stdout } = user.sh("clone/install.sh --archives all");
  expectNativeEntry();
  expectDownload(stdout, fetched(), 130);

  const game = await addGame(user, "a.zip", { pack: zipped });
  expectFromFactory(user, onWhite(game));
  user.sh(`nds-thumb --animate clone/data/sample.nds a.gif; nds-thumb info Games; nds-thumb export Games -o icons
    nds-thumb export Games -o icons; nds-thumb cache --force Games; nds-thumb doctor Games`);
  const use = `import { readRom, toPng } from "${shared("dist/index.js", "package.json")}/dist/index.js";
    process.stdout.write(toPng((await readRom("Games/a.zip")).icon));`;
  expectPicture(user.run(["node", "--input-type=module", "-e", use]).bytes, game.picture);
  user.sh("clone/install.sh --uninstall");
  expect(usrLocal()).toEqual(pristine);
});

it("prints what the manual says, through an install, an option, an upgrade and an uninstall", () => {
  const examples = examplesIn("docs/installing.md");
  expect(examples).toHaveLength(4);
  for (const { command, printed } of examples) expect(user.sh(`cd clone; ${command} 2>&1`).stdout).toMatch(printed);
  expect(usrLocal()).toEqual(pristine);
});

it("works through sudo, and leaves nothing of root's at home", async () => {
  hideSystemNode();
  const game = onWhite(await addGame(user, "Sudo.nds"));
  putFailureRecord(user.home, game.path);
  user.own();
  const rootsTemporary = scratch();
  chmodSync(rootsTemporary, 0o700);
  expect(user.sh(`sudo -E TMPDIR=${rootsTemporary} clone/install.sh`).stdout).toContain("Removed 1 cached failure");
  expectFromFactory(user, game);
  user.sh("sudo nds-thumb cache Games; sudo clone/install.sh --uninstall");
  expect(rootsFilesIn(user)).toBe("");
  expect(usrLocal()).toEqual(pristine);
});

it.each([
  ["uutils", "ln -s /usr/lib/cargo/bin/coreutils/* ."],
  ["busybox", "busybox --install -s ."],
])("installs and uninstalls with %s in place of GNU coreutils", async (_, link) => {
  // Our scripts also look in /usr/bin, so that is where the other programs have to be.
  const tools = scratch();
  root(`cd ${tools}; ${link}`);
  const gnu = root("dpkg -L coreutils | grep bin/ | xargs -n1 basename").trim().split("\n");
  const names = readdirSync(tools).filter(
    (name) => [...gnu, "sed", "grep", "find", "tar", "awk"].includes(name) && existsSync(`/usr/bin/${name}`),
  );
  for (const name of names) {
    renameSync(`/usr/bin/${name}`, `/usr/bin/${name}.gnu`);
    symlinkSync(realpathSync(`${tools}/${name}`), `/usr/bin/${name}`);
    onTestFinished(() => renameSync(`/usr/bin/${name}.gnu`, `/usr/bin/${name}`));
  }
  expect(user.attempt(["df", "--version"]).stdout).not.toContain("GNU");

  hideSystemNode();
  const before = filesIn(user.home);
  user.sh("CC=none clone/install.sh --archives all; nds-thumb install --user --force");
  user.sh("7zz a a.7z clone/data/sample.nds; nds-thumb a.7z a.png; rm a.7z a.png");
  renameSync(user.nvm, `${user.nvm}.gone`);
  user.sh("sudo clone/install.sh --uninstall");
  renameSync(`${user.nvm}.gone`, user.nvm);
  expect(usrLocal()).toEqual(pristine);
  expect(filesIn(user.home)).toEqual(before);
});

it("asks sudo before the build, and installs for the user if it is refused", () => {
  cloneInto((user = newUser({ maySudo: false })));
  const { stdout } = user.sh("CC=none clone/install.sh");
  expect(stdout).toMatch(/^\/usr\/local needs root, and sudo did not give it.*\n[^]*Building[^]*\/\.local\./);
  expect(stdout).not.toContain("Using sudo");
  expect(usrLocal()).toEqual(pristine);
});

it.each(["sudo", "doas"])("stops an upgrade before the build if %s is refused", (sudo) => {
  installForTest("--background white");
  const before = usrLocal();
  if (sudo === "doas") hidePrograms("sudo");
  cloneInto((user = newUser({ maySudo: false })));
  const { status, stdout, stderr } = user.attempt(["clone/install.sh"]);
  expect(status).toBe(1);
  expect(stdout).toBe("");
  expect(stderr).toMatch(/nothing was changed.*--user\n$/);
  expect(usrLocal()).toEqual(before);
  expect(existsSync(`${user.home}/.local`)).toBe(false);
});

it.each(["disk", "a disk"])("calls the mount %j read-only before the build, as the command does", (name) => {
  const disk = `${scratch()}/${name}`;
  root(`mkdir '${disk}'; mount -t tmpfs -o ro none '${disk}'`);
  const results = [["clone/install.sh"], [...sharedCommand(), "install"]].map((command) =>
    user.attempt([...command, "--prefix", `${disk}/apps`]),
  );
  root(`umount '${disk}'`);
  for (const result of results)
    expect(result).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("is read-only") });
});

it("finishes an install whose output nobody reads", () => {
  user.sh("CC=none clone/install.sh | true");
  expect(existsSync(ENTRY)).toBe(true);
  user.sh("clone/install.sh --uninstall | true");
  expect(usrLocal()).toEqual(pristine);
});

it("works with doas alone, from either side", () => {
  hidePrograms("sudo");
  user.sh(`CC=none clone/install.sh; doas env CC=none clone/install.sh --user`);
  expect(existsSync(ENTRY)).toBe(true);
  expect(existsSync(`${user.home}/.local/bin/nds-thumb`)).toBe(true);
  expect(rootsFilesIn(user)).toBe("");
  hideSystemNode();
  user.sh("rm -r .nvm; clone/install.sh --uninstall");
  expect(usrLocal()).toEqual(pristine);
  expect(existsSync(`${user.home}/.local`)).toBe(false);
});

it("in a container with no static C library, says so before the build, and then builds with one", async () => {
  const staticLibrary = root("realpath $(gcc -print-file-name=libc.a)").trim();
  const options = { env: { FLATPAK_ID: "a.b.c" } };
  expect(user.attempt(["sudo", "-E", "clone/install.sh"], options)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/sudo is of no use .* Run: sh clone.install.sh\n$/),
  });
  renameSync(staticLibrary, `${staticLibrary}.hidden`);
  const { stdout } = user.attempt(["clone/install.sh", "--file-manager", "thunar"], options);
  renameSync(`${staticLibrary}.hidden`, staticLibrary);
  expect(stdout).toMatch(/^Inside a container, .* gcc and a static C library[^]*Building[^]*will not draw ROM icons/);

  user.sh(/run: sudo apt install gcc libc6-dev && (.*)/.exec(stdout)[1], options);
  expectNativeEntry(`${user.home}/.local`);
  expectFromTumbler(user, await addGame(user, "a.nds"));
});

it("with no linker fetches no compiler, and registers the next best", async () => {
  const fetched = meterNpm();
  root(`[ -e /usr/bin/node ] || cp ${process.execPath} /usr/bin/node`);
  const { stdout } = user.sh("CC=no-such-linker clone/install.sh");
  expect(stdout).toMatch(/There is no linker.* With gcc/);
  expectDownload(stdout, fetched(), 10);
  expect(readFileSync(ENTRY, "utf8")).toMatch(/^Exec=\/usr\/bin\/node /m);
  expectFromFactory(user, onWhite(await addGame(user, "Fallback.zip", { pack: zipped })));
  user.sh("clone/install.sh --uninstall");
  expect(usrLocal()).toEqual(pristine);
});

it.each([
  ["the first download", "npm_config_offline=true", "check the network"],
  [
    "the compiler's download",
    `sed -i '/"node_modules\\/@scriptc\\/runtime"/ { n; s/0\\.1/0.999/ }' clone/packaging/tools/package-lock.json;`,
    "check the network",
  ],
  ["the compiler", "echo 'eval(USAGE)' >> clone/src/thumbnailer.ts;", "CC=none sh clone/install.sh"],
])("where %s fails, says what to do in a line and leaves all as it was", (_, cause, advice) => {
  const before = filesOf(user);
  const { status, stderr } = user.attempt(["sh", "-c", `${cause} clone/install.sh`]);
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`^install.sh: .*${advice}.*\n$`));
  expect(filesOf(user)).toEqual(before);
  expect(usrLocal()).toEqual(pristine);
});

it("works as plain root, where the temporary folder lets nothing run", async () => {
  const before = filesOf(user);
  root(
    "mkdir -p /var/noexec; mount -t tmpfs -o noexec none /var/noexec; CC=none TMPDIR=/var/noexec ./install.sh; umount /var/noexec",
  );
  expect(filesOf(user)).toBe(before);
  expectFromFactory(user, await addGame(user, "Game.nds"));
  root("./install.sh --uninstall");
  expect(usrLocal()).toEqual(pristine);
});
