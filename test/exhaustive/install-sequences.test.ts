/** Random sequences of install, upgrade, uninstall, kill, move and copy, in three places, among files of the user's own. */
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { BREAK_OFF, killingTools } from "../support/break-off.ts";
import { ENTRY, putRelease, RELEASES, setUp } from "../support/installer.ts";
import { expectSuccess, run } from "../support/run.ts";
import { filesIn, put, scratch } from "../support/scratch.ts";

const DATA_FOLDERS = [".local/share", "data", "other data/share"];
const BESIDE_OURS = [
  ".local/bin/tool",
  ".local/lib/nds-thumb/notes",
  ".local/share/man/man1/a.1",
  "data/thumbnailers/a",
  "data/doc/nds-thumb/notes",
];
const IN_OUR_WAY = [
  ".local/bin/nds-thumb",
  ".local/lib/nds-thumb/data/launcher.sh",
  "data/man/man1/nds-thumb.1",
  `other data/${ENTRY}`,
];

const PLACES = ["home", "system", "prefix"];

const command = fc.record({
  action: fc.constantFrom("install", "install", "uninstall"),
  place: fc.constantFrom("home", ...PLACES),
  options: fc.constantFrom([], ["--archives", "all"], ["--background", "white"], ["--force"]),
  data: fc.constantFrom(...DATA_FOLDERS),
  kill: fc.constantFrom("never", "never", "while writing", "while removing"),
  after: fc.integer({ min: 1, max: 45 }),
});
const relocation = fc.record({ action: fc.constantFrom("move", "copy"), place: fc.constantFrom("home", "prefix") });
const release = fc.constantFrom(null, ...RELEASES);
const sequence = fc.record({
  releases: fc.record({ home: release, system: release, prefix: release }),
  own: fc.tuple(fc.subarray(BESIDE_OURS), fc.subarray(IN_OUR_WAY, { maxLength: 1 })).map((lists) => lists.flat()),
  steps: fc.array(fc.oneof(command, command, relocation), { minLength: 3, maxLength: 7 }),
});

const contentsOf = (folder) =>
  existsSync(folder) ? filesIn(folder).map((path) => [path, readFileSync(`${folder}/${path}`, "latin1")]) : [];

class Machine {
  top = scratch();
  folders = Object.fromEntries(PLACES.map((place) => [place, `${this.top}/${place}`]));
  /** What each place held when it was moved or copied away. */
  oldPlaces = new Map();

  constructor(commandWith, releases, own) {
    this.commandWith = commandWith;
    for (const place of PLACES) {
      mkdirSync(this.folders[place]);
      if (releases[place]) putRelease(releases[place], this.prefixOf(place));
    }
    const free = own.filter((path) => !existsSync(`${this.folders.home}/${path}`)).sort();
    this.usersFiles = free.map((path) => [path, path]);
    put(this.folders.home, Object.fromEntries(this.usersFiles));
  }

  prefixOf(place) {
    return this.folders[place] + { home: "/.local", system: "/usr/local", prefix: "/opt" }[place];
  }

  env() {
    const { home, system } = this.folders;
    return { HOME: home, NDS_THUMB_TEST_ROOT: system, XDG_DATA_DIRS: `${this.prefixOf("prefix")}/share` };
  }

  relocate({ action, place }) {
    const old = this.folders[place];
    this.folders[place] = `${this.top}/${place} ${this.oldPlaces.size}`;
    if (action === "move") renameSync(old, this.folders[place]);
    else cpSync(old, this.folders[place], { recursive: true });
    this.oldPlaces.set(old, contentsOf(old));
  }

  runCommand({ action, place, options, data, kill, after }) {
    const env = { ...this.env(), XDG_DATA_HOME: `${this.folders.home}/${data}`, WATCHED: this.top, STEP: "0" };
    if (kill === "while writing") env.STEP = String(after);
    if (kill === "while removing") env.PATH = killingTools(after);
    const placeOptions = place === "home" ? ["--user"] : ["--prefix", this.prefixOf(place)];
    const args = [action, ...placeOptions, ...(action === "install" ? options : [])];
    const { status, stdout, stderr } = this.commandWith(BREAK_OFF, args, env);

    const isBlockedByUser = this.usersFiles.some(([path]) => stderr.includes(path));
    if (kill === "never" && !isBlockedByUser) expect(status, stderr).toBe(0);
    if (stdout.includes("Removed nds-thumb")) this.expectNoneOfOursIn(place);
  }

  uninstallAsAdvised() {
    const { stdout } = expectSuccess(this.commandWith(BREAK_OFF, ["uninstall"], this.env()));
    for (const [, line] of stdout.matchAll(/To remove it, run: (.*)/g)) {
      expectSuccess(run(this.top, ["sh", "-c", line], { env: this.env() }));
    }
  }

  expectNoneOfOursIn(place) {
    expect(contentsOf(this.folders[place])).toEqual(place === "home" ? this.usersFiles : []);
  }

  expectOthersUntouched() {
    expect(contentsOf(this.folders.home)).toEqual(expect.arrayContaining(this.usersFiles));
    for (const [folder, contents] of this.oldPlaces) expect(contentsOf(folder)).toEqual(contents);
  }
}

it("no file of the user's changes, no removal is falsely claimed, and following the advice leaves none of ours", () => {
  const { commandWith } = setUp();
  const property = fc.property(sequence, ({ releases, own, steps }) => {
    const machine = new Machine(commandWith, releases, own);
    for (const step of steps) {
      if (step.action === "move" || step.action === "copy") machine.relocate(step);
      else machine.runCommand(step);
      machine.expectOthersUntouched();
    }
    machine.uninstallAsAdvised();
    machine.expectOthersUntouched();
    for (const place of PLACES) machine.expectNoneOfOursIn(place);
  });
  fc.assert(property, { seed: 20261222, numRuns: 50 });
});
