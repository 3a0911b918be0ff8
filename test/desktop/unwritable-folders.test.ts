/** Folders of root's among a user's own. The installer and the doctor name them, and promise no icon in vain. */
import { expect, it } from "vitest";
import { commandsIn, problemsIn } from "../support/doctor.ts";
import { expectSuccess } from "../support/run.ts";
import { put } from "../support/scratch.ts";
import { hidePrograms, installForTest, newUser, root, sharedCommand } from "./machine.ts";
import { addGame, expectFromTumbler } from "./thumbnails.ts";

const COMMAND = sharedCommand();
const MIME = ".local/share/mime";

const install = (user) => user.attempt([...COMMAND, "install", "--user", "--file-manager", "thunar"]);
const doctor = (user, { path }) => user.attempt([...COMMAND, "doctor", "--file-manager", "thunar", path]);

/** A user who has run `sudo update-mime-database` on another program's package. */
async function afterUpdateByRoot(type) {
  const user = newUser();
  put(user.home, {
    [`${MIME}/packages/other.xml`]: `<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
      <mime-type type='${type}'><glob pattern="*.other"/></mime-type></mime-info>`,
  });
  const [nds, dsi] = [await addGame(user, "a.nds"), await addGame(user, "b.dsi")];
  user.sh(`sudo update-mime-database ${MIME}`);
  return { user, nds, dsi };
}

function expectNamed(result, text) {
  expect(result.status).toBe(1);
  expect(problemsIn(result)).toContainEqual(expect.stringContaining(text));
  expect(commandsIn(result)).toEqual([]);
  expect(result.stdout).not.toContain("should get an icon");
}

it.each([
  ["application/x-other", `${MIME}/application`],
  ["Text/x-other", `${MIME}/text`],
  ["application/x-other", MIME],
])("with a package for %s, both name root's %s until it is the user's", async (type, folder) => {
  const { user, nds, dsi } = await afterUpdateByRoot(type);
  user.sh(`sudo chown root ${folder}`);
  const cause = `you may not write in ${user.home}/${folder}`;
  expect(expectSuccess(install(user)).stderr).toContain(`${cause}, so .dsi files may get no icons\n`);
  expectNamed(doctor(user, dsi), cause);
  expectSuccess(doctor(user, nds));
  expectFromTumbler(user, nds);

  user.sh(`sudo chown -R player ${folder}`);
  expect(install(user).stderr).toBe("");
  expectSuccess(doctor(user, dsi));
  expectFromTumbler(user, dsi);
});

it("the doctor names root's packages folder after an install has stopped there", async () => {
  const { user, dsi } = await afterUpdateByRoot("application/x-other");
  user.sh(`sudo chown root ${MIME}/packages`);
  expect(install(user).status).toBe(1);
  expectNamed(doctor(user, dsi), `install would stop at ${user.home}/${MIME}/packages,`);
});

it("a folder of root's that no package uses raises no alarm, and the doctor's install helps", async () => {
  const { user, dsi } = await afterUpdateByRoot("text/x-other");
  user.sh(`rm ${MIME}/packages/other.xml`);
  expect(install(user).stderr).toBe("");
  user.sh(`rm ${MIME}/globs2 ${MIME}/mime.cache`);
  user.sh(commandsIn(doctor(user, dsi)).join("\n"));
  expectSuccess(doctor(user, dsi));
});

it("the doctor offers an install in /usr/local, whose folders are root's, where its rules are missing", async () => {
  const user = newUser();
  const dsi = await addGame(user, "a.dsi");
  installForTest();
  root("cd /usr/local/share/mime; rm globs2 mime.cache");
  user.sh(commandsIn(doctor(user, dsi)).join("\n"));
  expectSuccess(doctor(user, dsi));
});

it.each([`${MIME}/packages`, ".local/share/thumbnailers", ".local/share/man", ".local/bin", ".local/lib", ".local"])(
  "the doctor names root's %s, where an install stops",
  async (folder) => {
    const user = newUser();
    const game = await addGame(user, "a.dsi");
    user.sh(`mkdir -p ${folder}; sudo chown root ${folder}`);
    // With no way to become root, the doctor's install goes to the home folder too.
    hidePrograms("sudo", "doas");
    expect(install(user).stderr).toMatch(/permission denied/i);
    expectNamed(doctor(user, game), `install would stop at ${user.home}/${folder},`);
  },
);
