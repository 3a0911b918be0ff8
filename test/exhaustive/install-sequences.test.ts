/** Random sequences of install, upgrade, uninstall and kill, among files of the user's own. */
import { existsSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { BREAK_OFF, killingTools } from "../support/break-off.ts";
import { ENTRY, setUp } from "../support/installer.ts";
import { expectSuccess } from "../support/run.ts";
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

const step = fc.record({
  action: fc.constantFrom("install", "install", "uninstall"),
  options: fc.constantFrom([], ["--archives", "all"], ["--archives", "none"], ["--force"]),
  data: fc.constantFrom(...DATA_FOLDERS),
  kill: fc.constantFrom("never", "while writing", "while removing"),
  after: fc.integer({ min: 1, max: 45 }),
});
const sequence = fc.record({
  release: fc.constantFrom(null, "560e07b", "51dfdd1"),
  own: fc.tuple(fc.subarray(BESIDE_OURS), fc.subarray(IN_OUR_WAY, { maxLength: 1 })).map((lists) => lists.flat()),
  steps: fc.array(step, { minLength: 2, maxLength: 5 }),
});

function putRelease(home, release) {
  const stored = (name) =>
    readFileSync(`test/released/${release}/${name}`, "utf8").replaceAll("@PREFIX@", `${home}/.local`);
  put("", Object.fromEntries(JSON.parse(stored("install.json")).files.map((path) => [path, "old"])));
  put(`${home}/.local`, { "lib/nds-thumb/install.json": stored("install.json"), [ENTRY]: stored("entry.thumbnailer") });
}

it("no file of the user's changes, and a last uninstall leaves none of ours", () => {
  const { commandWith } = setUp();
  const property = fc.property(sequence, ({ release, own, steps }) => {
    const HOME = scratch();
    if (release) putRelease(HOME, release);
    const theirs = own.filter((path) => !existsSync(`${HOME}/${path}`)).sort();
    put(HOME, Object.fromEntries(theirs.map((path) => [path, path])));

    for (const { action, options, data, kill, after } of steps) {
      const env = { HOME, XDG_DATA_HOME: `${HOME}/${data}`, STEP: kill === "while writing" ? String(after) : "0" };
      const tools = kill === "while removing" ? { PATH: killingTools(after) } : {};
      const args = [action, "--user", ...(action === "install" ? options : [])];
      const { status, stderr } = commandWith(BREAK_OFF, args, { ...env, ...tools });
      // Only a file of the user's may stop a run that is not killed.
      if (kill === "never" && status !== 0)
        expect(
          theirs.some((path) => stderr.includes(path)),
          stderr,
        ).toBe(true);
      expect(theirs.map((path) => readFileSync(`${HOME}/${path}`, "utf8"))).toEqual(theirs);
    }
    expectSuccess(commandWith(BREAK_OFF, ["uninstall", "--user"], { HOME }));
    expect(filesIn(HOME)).toEqual(theirs);
  });
  fc.assert(property, { seed: 20261222, numRuns: 40 });
});
