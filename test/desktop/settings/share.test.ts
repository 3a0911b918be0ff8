/** A ROM on a real network share: the doctor gives a fix just where one works. */
import { beforeAll, expect, it } from "vitest";
import { commandsIn, problemsIn } from "../../support/doctor.ts";
import { installForTest, newUser, root } from "../machine.ts";
import { addGame, colourOf, DRIVERS } from "../thumbnails.ts";

beforeAll(() => void root("apt-get install -qy --no-install-recommends gvfs-backends gvfs-fuse rclone"));

it.each([
  ["nautilus", null],
  ["thunar", null],
  ["nemo", "gsettings set org.nemo.preferences show-image-thumbnails always"],
  ["caja", "gsettings set org.mate.caja.preferences show-image-thumbnails always"],
  ["pcmanfm", "mkdir -p .config/libfm; printf '[config]\\nthumbnail_local=0\\n' > .config/libfm/libfm.conf"],
])("%s, where this is in vain: %s", async (manager, inVain) => {
  installForTest();
  const user = newUser();
  const window = `PATIENCE=10 ${DRIVERS}/window.sh ${manager} $URI ${colourOf(await addGame(user, "a.nds"))}`;
  const onShare = (line) => user.attempt([`${DRIVERS}/session.sh`, `${DRIVERS}/settings/share.sh`, line]);
  expect(onShare(window).status).toBe(1);

  const doctor = onShare(`nds-thumb doctor --file-manager ${manager} "$FOLDER/a.nds"`);
  const [fix] = commandsIn(doctor);
  expect([problemsIn(doctor), fix === undefined]).toEqual([
    [expect.stringContaining("network share")],
    inVain !== null,
  ]);
  expect(onShare(`${fix ?? inVain}; ${window}`).status).toBe(inVain ? 1 : 0);
});
