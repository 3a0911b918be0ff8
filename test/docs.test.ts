/** test/desktop/install-script.test.ts runs the examples in installing.md, which need root. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { ROM_TYPES } from "../src/freedesktop/mime.ts";
import { formatEntry } from "../src/freedesktop/thumbnailer-entry.ts";
import { call } from "./support/call.ts";
import { examplesIn } from "./support/examples.ts";
import { ENTRY, RECORD } from "./support/installer.ts";
import { CLI } from "./support/run.ts";
import { put, putPrograms, scratch } from "./support/scratch.ts";
import { buildZip } from "./support/zip-builder.ts";

const PAGES = [".", "docs"].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name)),
);
const sample = readFileSync("data/sample.nds");

it.each(PAGES.filter((page) => page !== "docs/installing.md").flatMap(examplesIn))(
  "`$command` prints what the manual says",
  async ({ command, printed }) => {
    const home = scratch({
      "roms/rocket.nds": Buffer.concat([sample], 2 ** 21),
      "roms/racing/kart.zip": await buildZip({ "kart.nds": sample }),
      "roms/notes.txt": "To do\n",
      [`.local/${ENTRY}`]: formatEntry([...CLI, "-s", "%s", "%i", "%o"], [...ROM_TYPES, "application/zip"], []),
    });
    const record = { version: 1, files: [`${home}/.local/${ENTRY}`], folders: [] };
    put(home, { [`.local/${RECORD}`]: JSON.stringify(record) });
    putPrograms(home, {
      gio: `printf 'uri: a\\n  standard::content-type: %s\\n' application/zip ${ROM_TYPES[0]}`,
      gsettings: "echo 1048576",
    });
    const env = { PATH: home, XDG_CURRENT_DESKTOP: "X-Cinnamon", XDG_DATA_DIRS: home, XDG_CONFIG_DIRS: home };
    const { stdout, stderr } = await call(home, command.split(" ").slice(1), { env });
    expect(stderr + stdout).toMatch(printed);
  },
);

it.each(PAGES)("the links in %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    Array.from(readFileSync(path, "utf8").matchAll(/^#+ (.*)$/gm), ([, title]) =>
      title.toLowerCase().replaceAll(" ", "-"),
    );
  const broken = Array.from(readFileSync(page, "utf8").matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)).filter(
    ([, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
