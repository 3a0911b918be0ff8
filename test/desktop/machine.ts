/** The throwaway system that isolate.sh or debian.sh provides, and an ordinary user of it. */
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  cpSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { expect, onTestFinished } from "vitest";
import { expectSuccess, type Options, run } from "../support/run.ts";
import { tree } from "../support/scratch.ts";

if (!process.env.NDS_THUMB_ISOLATED) throw new Error("these tests change the system: use npm run test:desktop");

export const UID = 4242;
export const ENTRY = "/usr/local/share/thumbnailers/nds-icon-thumbnailer.thumbnailer";
export const ALL_MANAGERS = ["nautilus", "nemo", "caja", "thunar", "pcmanfm", "pcmanfm-qt", "dolphin"];
/** Those that each system has been given: by .ci/run, or by debian.sh. */
export const MANAGERS = (process.env.MANAGERS ?? "nautilus nemo caja thunar pcmanfm").split(" ");
const SYSTEM_PATH = "/usr/local/bin:/usr/bin:/bin:/usr/sbin:/sbin";
const NETWORK = /^(npm_config_(userconfig|registry|cafile)|NODE_EXTRA_CA_CERTS|\w+_proxy)$/i;

/** A new home folder for the user, with Node in it as nvm would put it. */
export function newUser({ maySudo = true } = {}) {
  const home = realpathSync(mkdtempSync(`${tmpdir()}/home-`));
  const nvm = `${home}/.nvm/versions/node/${process.version}`;
  mkdirSync(dirname(nvm), { recursive: true });
  execFileSync("cp", ["-al", nodeCopy(), nvm]);
  const others = readFileSync("/etc/passwd", "utf8").replace(/^player:.*\n/m, "");
  writeFileSync("/etc/passwd", `${others}player:*:${UID}:${UID}::${home}:/bin/sh\n`);
  writeFileSync(
    "/etc/sudoers.d/player",
    `player ALL=(ALL) NOPASSWD: ${maySudo ? "" : "!"}ALL\nDefaults !fqdn, !pam_acct_mgmt\n`,
  );
  writeFileSync("/etc/doas.conf", maySudo ? "permit nopass player\n" : "");
  // doas asks PAM about the account, which sudo is told not to.
  writeFileSync(
    "/etc/pam.d/doas",
    ["auth", "account", "session"].map((kind) => `${kind} required pam_permit.so\n`).join(""),
  );

  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => NETWORK.test(name))),
    PATH: `${nvm}/bin:${SYSTEM_PATH}`,
    LANG: "C.UTF-8",
    // On Debian 12, this makes other programs answer in German.
    LANGUAGE: "de",
    XDG_CURRENT_DESKTOP: "GNOME",
    GSETTINGS_BACKEND: "keyfile",
  };
  const attempt = (command: readonly string[], options: Options = {}) =>
    run(home, command, { uid: UID, ...options, env: { ...env, ...options.env } });
  /** Gives the user whatever the test has put in the home folder. */
  const own = () => execFileSync("chown", ["-Rh", `${UID}:${UID}`, home]);
  own();
  return {
    home,
    nvm,
    own,
    attempt,
    run: (command: readonly string[], options?: Options) => expectSuccess(attempt(command, options)),
    sh: (line: string, options?: Options) => expectSuccess(attempt(["bash", "-ec", line], options)),
  };
}

export type User = ReturnType<typeof newUser>;

let copied: string | undefined;

function nodeCopy(): string {
  if (copied) return copied;
  copied = mkdtempSync(`${tmpdir()}/node-`);
  cpSync(process.execPath, `${copied}/bin/node`);
  // debian.sh installs no npm.
  for (const npm of root("command -v npm || :").split("\n").filter(Boolean)) {
    cpSync(dirname(dirname(realpathSync(npm))), `${copied}/lib/node_modules/npm`, { recursive: true });
    execFileSync("ln", ["-s", "../lib/node_modules/npm/bin/npm-cli.js", `${copied}/bin/npm`]);
  }
  return copied;
}

export function root(line: string): string {
  return execFileSync("bash", ["-ec", line], { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 26 });
}

/** For one test, these programs are not under /usr. */
export function hidePrograms(...names: string[]) {
  const paths = names.flatMap((name) => [`/usr/bin/${name}`, `/usr/local/bin/${name}`]);
  for (const path of paths.filter((each) => lstatSync(each, { throwIfNoEntry: false }))) {
    renameSync(path, `${path}.hidden`);
    onTestFinished(() => renameSync(`${path}.hidden`, path));
  }
}

export function hideSystemNode() {
  hidePrograms("node", "nodejs");
}

/** A repository of the checkout's files as they are now, at ~/clone. */
export function cloneInto({ home, own, sh }: User) {
  mkdirSync(`${home}/clone`);
  root(
    `git -c safe.directory='*' ls-files -coz --exclude-standard | tar -c --null -T - --ignore-failed-read | tar -xC ${home}/clone`,
  );
  own();
  sh("cd clone; git init -q; git add .; git -c user.name=test -c user.email=test@example.invalid commit -qm test");
}

/** Copies from the checkout, which the user may be unable to reach, to where anyone can. */
export function shared(...paths: string[]): string {
  const folder = mkdtempSync(`${tmpdir()}/shared-`);
  chmodSync(folder, 0o755);
  execFileSync("cp", ["-r", "--parents", ...paths, folder]);
  execFileSync("chmod", ["-R", "a+rX", folder]);
  return folder;
}

/** The built command, where any user can run it. */
export function sharedCommand(): string[] {
  const files = ["dist/nds-thumb.cjs", "dist/nds-thumbnailer", "dist/nds-thumb.1", "dist/inline", "dist/completions"];
  return ["node", `${shared("data", "dist/notices", "dist/larger-commands.cjs", ...files)}/dist/nds-thumb.cjs`];
}

/** Returns what finds a file of `npm run package` by its name, where any user can read it. */
export function sharedRelease(): (pattern: RegExp) => string {
  const release = `${shared("dist/release")}/dist/release`;
  return (pattern) => `${release}/${readdirSync(release).find((name) => pattern.test(name))}`;
}

export function rootsFilesIn({ home }: User): string {
  return root(`find ${home} ! -uid ${UID}`);
}

export function usrLocal(): string[] {
  return tree("/usr/local");
}

/** Installs the checkout's build into /usr/local, for one test. */
export function installForTest(options = "") {
  root(`${process.execPath} bin/nds-thumb install ${options}`);
  onTestFinished(() => void root(`${process.execPath} bin/nds-thumb uninstall`));
}

export function expectNativeEntry(prefix = "/usr/local") {
  expect(readFileSync(ENTRY.replace("/usr/local", prefix), "utf8")).toContain(`\nExec=${prefix}/bin/nds-thumbnailer `);
}
