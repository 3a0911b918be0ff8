/** Each setting is broken, the icon is seen to be missing, and the doctor's own command brings it back. */
import { beforeEach, expect, it } from "vitest";
import { putOthersThumbnail } from "../../support/cache.ts";
import { commandsIn, problemsIn } from "../../support/doctor.ts";
import { installForTest, MANAGERS, newUser } from "../machine.ts";
import { addGame, cached, expectInWindow, inSession, openWindow } from "../thumbnails.ts";

const ini = (file, text) => `mkdir -p .config/$(dirname ${file}); printf '${text}\\n' > .config/${file}`;
/** xfconf saves some seconds after a change. */
const SAVED = "sleep 6";
const xfconf = (name, value) => `xfconf-query -c thunar -p /${name} -n -t ${value}; ${SAVED}`;
const tumbler = (edit) => `install -Dm644 /etc/xdg/tumbler/tumbler.rc .config/tumbler/tumbler.rc
  sed -i '/^.DesktopThumbnailer/,/^MaxFileSize/ ${edit}' .config/tumbler/tumbler.rc`;
const QT = "pcmanfm-qt/default/settings.conf";
const WORDS = { previews: /off in|run no|lacks/, failures: /once failed/, size: /skips files/, support: /tumbler/ };
const BIG = { size: 2 ** 24 };

function ofNautilusKin(manager, preferences, thumbnailers, failures) {
  return [
    [manager, "previews", `gsettings set ${preferences} show-image-thumbnails never`],
    [manager, "previews", `gsettings set ${thumbnailers} disable-all true`],
    [manager, "previews", `gsettings set ${thumbnailers} disable "['a/b', 'application/x-nintendo-ds-rom']"`],
    [manager, "failures", ":", { failures }],
  ];
}

const CASES = [
  ...ofNautilusKin("nautilus", "org.gnome.nautilus.preferences", "org.gnome.desktop.thumbnailers", "gnome"),
  ...ofNautilusKin("nemo", "org.nemo.preferences", "org.cinnamon.desktop.thumbnailers", "gnome"),
  ...ofNautilusKin("caja", "org.mate.caja.preferences", "org.mate.thumbnailers", "mate"),
  ["nemo", "size", ":", BIG],
  ["thunar", "previews", xfconf("misc-thumbnail-mode", "string -s THUNAR_THUMBNAIL_MODE_NEVER")],
  ["thunar", "size", xfconf("misc-thumbnail-max-file-size", "uint64 -s 1048576"), BIG],
  ["thunar", "previews", tumbler("s/^Disabled=.*/Disabled=true/")],
  ["thunar", "size", tumbler("s/^MaxFileSize=.*/MaxFileSize=1048576/"), BIG],
  ["pcmanfm", "previews", ini("libfm/libfm.conf", "[ui]\\nshow_thumbnail=0")],
  ["pcmanfm-qt", "previews", ini(QT, "[Thumbnail]\\nShowThumbnails=false")],
  ["pcmanfm-qt", "size", ini(QT, "[Thumbnail]\\nMaxExternalThumbnailFileSize=1024"), BIG],
  ["dolphin", "previews", ini("dolphinrc", "[PreviewSettings]\\nPlugins=imagethumbnail,jpegthumbnail")],
  ["dolphin", "size", ini("kdeglobals", "[PreviewSettings]\\nMaximumSize=1048576"), BIG],
  ["thunar", "support", "sudo dpkg --remove tumbler"],
];

beforeEach(() => installForTest());

it.for(CASES)("%s, %s: %s", async ([manager, check, by, more = {}], { skip }) => {
  skip(!MANAGERS.includes(manager), "not installed on this system");
  skip(check === "support" && MANAGERS.includes("dolphin"), "Debian 13 has no network to get tumbler back from");
  const user = newUser();
  const game = await addGame(user, "a.nds", more);
  if (more.failures) putOthersThumbnail(user.home, `fail/${more.failures}-thumbnail-factory`, game.path);
  user.own();
  inSession(user, by);
  // The same wait is enough to see the icon afterwards.
  const env = { PATIENCE: "10" };
  expect(openWindow(user, manager, [game], env).status).toBe(1);
  expect(cached(user, game.path)).toEqual([]);

  const doctor = ["nds-thumb", "doctor", "--file-manager", manager, game.path];
  const before = user.attempt(doctor);
  expect(problemsIn(before), before.stdout).toEqual([expect.stringMatching(WORDS[check])]);
  inSession(user, `yes | { ${commandsIn(before)[0]}; }; ${manager === "thunar" ? SAVED : ""}`);
  user.run(doctor);
  expectInWindow(user, manager, [game], env);
});
