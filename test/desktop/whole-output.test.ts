/** All that is printed on a sound machine, for each way to install. A line too many fails here. */
import { expect, it, onTestFinished } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { cloneInto, hidePrograms, newUser, root, sharedRelease, usrLocal } from "./machine.ts";

const pristine = usrLocal();
const built = sharedRelease();

const BUILD = `Fetching the bundler and four libraries (7 MB).
Building the command.
Fetching the compiler (54 MB).
Compiling the fast program that draws icons.
Installing.
`;
const USING_SUDO = "Using sudo to change /usr/local.\n";
const REMOVED = "Removed nds-thumb from /usr/local.\n";

function installed({ prefix = "/usr/local", command = "nds-thumb", place = "" } = {}) {
  return `Installed nds-thumb ${manifest.version} in ${prefix}.
Icons get a white background. To keep them transparent, run: ${command} install ${place}--background none
Zipped ROMs get icons. For 7z and rar too, run: ${command} install ${place}--archives all
Restart Nautilus: nautilus -q
If icons do not appear, run: ${command} doctor
`;
}

const INSTALLED_AT_HOME = `Installed nds-thumb ${manifest.version} in ~/.local.
Nautilus cannot run programs from outside /usr, so file managers will run a slower script, on /usr/bin/gjs.
Icons get a white background. To keep them transparent, run: nds-thumb install --user --background none
Restart Nautilus: nautilus -q
If icons do not appear, run: nds-thumb doctor
`;

const SOUND = `Checking a sample ROM for Nautilus.

No problem was found.

If icons are still missing or out of date:
  1. Draw the icons in your ROMs' FOLDER again: nds-thumb cache --force FOLDER
  2. Restart Nautilus: nautilus -q
  3. For icons on the desktop, log out and in again.
`;

/** Each step is a shell line, and what it prints. PATH has both /usr/bin and /bin, as on any Debian. */
function expectOutput(user, steps, before = "") {
  for (const [line, printed] of steps) {
    const { stdout } = user.sh(`${before}\nexec 2>&1; ${line}`);
    expect(stdout.replaceAll(user.home, "~"), line).toBe(printed);
  }
  expect(usrLocal()).toEqual(pristine);
}

function userWithClone() {
  const user = newUser();
  cloneInto(user);
  return user;
}

it.each(["sudo", "doas"])("install.sh, which uses %s", (sudo) => {
  if (sudo === "doas") hidePrograms("sudo");
  const using = USING_SUDO.replace("sudo", sudo);
  expectOutput(userWithClone(), [
    ["clone/install.sh", BUILD + using + installed()],
    ["nds-thumb doctor", SOUND],
    ["clone/install.sh --uninstall", using + REMOVED],
  ]);
});

it("sudo install.sh", () => {
  expectOutput(userWithClone(), [
    ["sudo -E clone/install.sh", BUILD + installed({ command: "/usr/local/bin/nds-thumb" })],
    ["nds-thumb doctor", SOUND],
    ["sudo clone/install.sh --uninstall", REMOVED],
  ]);
});

it("install.sh --user", () => {
  const steps = [
    ["clone/install.sh --user", BUILD + INSTALLED_AT_HOME],
    ["nds-thumb doctor", SOUND],
    ["clone/install.sh --uninstall", "Removed nds-thumb from ~/.local.\n"],
  ];
  expectOutput(userWithClone(), steps, "PATH=~/.local/bin:$PATH");
});

it("install.sh --prefix", () => {
  const prefix = "/usr/local/apps";
  const using = `Using sudo to change ${prefix}.\n`;
  const steps = [
    [`clone/install.sh --prefix ${prefix}`, BUILD + using + installed({ prefix, place: `--prefix ${prefix} ` })],
    ["nds-thumb doctor", SOUND],
    [`clone/install.sh --uninstall --prefix ${prefix}`, `${using}Removed nds-thumb from ${prefix}.\n`],
  ];
  expectOutput(userWithClone(), steps, `export PATH=${prefix}/bin:$PATH XDG_DATA_DIRS=${prefix}/share:/usr/share`);
});

it("the standalone executable", () => {
  expectOutput(newUser(), [
    [`${built(/^nds-thumb-linux-/)} install`, USING_SUDO + installed()],
    ["nds-thumb doctor", SOUND],
    ["nds-thumb uninstall", USING_SUDO + REMOVED],
  ]);
});

it("npm's package", () => {
  const user = newUser();
  user.sh(`npm install -g ${built(/\.tgz$/)}`);
  const nvm = user.nvm.replace(user.home, "~");
  const stillThere = `nds-thumb is still installed by npm in ${nvm}. To remove it, run: npm rm -g --prefix ${nvm} nds-thumb\n`;
  expectOutput(user, [
    ["nds-thumb install", USING_SUDO + installed({ command: "/usr/local/bin/nds-thumb" })],
    ["nds-thumb doctor", SOUND],
    ["nds-thumb uninstall", USING_SUDO + REMOVED + stillThere],
  ]);
});

it("the .deb, alone and with an install beside it", () => {
  root(`dpkg -i ${built(/\.deb$/)}`);
  onTestFinished(() => void root("dpkg --purge nds-thumb"));
  const { version } = manifest;
  const removal = "sudo apt remove nds-thumb";
  const stillThere = `nds-thumb is still installed as a package in /usr. To remove it, run: ${removal}\n`;
  const beside = `Installed nds-thumb ${version} in /usr/local.
Nautilus draws a checkerboard behind transparent icons. To hide it, run: nds-thumb install --background white
Zipped ROMs get icons. For 7z and rar too, run: nds-thumb install --archives all
nds-thumb ${version} is also installed as a package in /usr, beside ${version} in /usr/local. \
To remove ${version} as a package in /usr, run: ${removal}
Restart Nautilus: nautilus -q
If icons do not appear, run: nds-thumb doctor
`;
  expectOutput(userWithClone(), [
    ["nds-thumb doctor", SOUND],
    ["nds-thumb uninstall", `There is nothing to remove in ~/.local or /usr/local.\n${stillThere}`],
    ["clone/install.sh --uninstall", `Nothing was removed.\n${stillThere}`],
    ["nds-thumb install", USING_SUDO + beside],
    ["nds-thumb uninstall", USING_SUDO + REMOVED + stillThere],
  ]);
});
