/** A ROM on a real network share: the doctor gives a fix just where one works. */
import { beforeAll, expect, it } from "vitest";
import { commandsIn, problemsIn } from "../../support/doctor.ts";
import { installForTest, newUser, root } from "../machine.ts";
import { addGame, colourOf, DRIVERS } from "../thumbnails.ts";

beforeAll(() => void root("apt-get install -qy --no-install-recommends gvfs-backends gvfs-fuse rclone"));

const shareOf = (user) => (line) => user.attempt([`${DRIVERS}/session.sh`, `${DRIVERS}/settings/share.sh`, line]);
const windowWith = (manager, game) => `PATIENCE=10 ${DRIVERS}/window.sh ${manager} $URI ${colourOf(game)}`;

// The server chooses each file's type. It reads only the rules in /usr/local, so it knows *.dsi but not *.nds.
const [KNOWN_NAME, UNKNOWN_NAME] = ["a.dsi", "a.nds"];

it.each([
  ["nautilus", null],
  ["thunar", null],
  ["nemo", "gsettings set org.nemo.preferences show-image-thumbnails always"],
  ["caja", "gsettings set org.mate.caja.preferences show-image-thumbnails always"],
  ["pcmanfm", "mkdir -p .config/libfm; printf '[config]\\nthumbnail_local=0\\n' > .config/libfm/libfm.conf"],
])("%s, where this is in vain: %s", async (manager, inVain) => {
  installForTest();
  const user = newUser();
  const window = windowWith(manager, await addGame(user, KNOWN_NAME));
  const onShare = shareOf(user);
  expect(onShare(window).status).toBe(1);

  const doctor = onShare(`nds-thumb doctor --file-manager ${manager} "$FOLDER/${KNOWN_NAME}"`);
  const [fix] = commandsIn(doctor);
  expect(problemsIn(doctor)).toEqual([expect.stringContaining("network share")]);
  expect(fix === undefined).toEqual(inVain !== null);
  expect(onShare(`${fix ?? inVain}; ${window}`).status).toBe(inVain ? 1 : 0);
});

it("offers no fix where the server does not know a ROM, and `cache` is indeed in vain", async () => {
  installForTest();
  const user = newUser();
  const window = windowWith("nautilus", await addGame(user, UNKNOWN_NAME));
  const onShare = shareOf(user);
  const prepare = "gsettings set org.gnome.nautilus.preferences show-image-thumbnails always";
  expect(onShare(`${prepare} && nds-thumb cache "$FOLDER"`).status).toBe(0);
  expect(onShare(window).status).toBe(1);

  const doctor = onShare(`nds-thumb doctor --file-manager nautilus "$FOLDER/${UNKNOWN_NAME}"`);
  expect(problemsIn(doctor)).toEqual([expect.stringContaining("share does not recognise")]);
  expect(commandsIn(doctor)).toEqual([]);
});
