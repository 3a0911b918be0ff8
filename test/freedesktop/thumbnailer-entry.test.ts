import { expect, it } from "vitest";
import { buildHeader } from "../../fixtures/rom-builder.ts";
import { readGroup } from "../../src/freedesktop/key-file.ts";
import { isCoveredByOurRules } from "../../src/freedesktop/mime.ts";
import {
  backgroundIn,
  commandOf,
  ENTRY_NAME,
  execWords,
  formatEntry,
  installedEntries,
  readEntry,
} from "../../src/freedesktop/thumbnailer-entry.ts";
import { configFolders, dataFolders, home } from "../../src/freedesktop/xdg.ts";
import { scratch } from "../support/scratch.ts";

it("reads back the command that it wrote, whatever its characters", () => {
  const command = [`/a "b" \\ $c's 100%`, "line\nfeed", "--background", "#123456"];
  const path = `${scratch({ a: formatEntry(execWords(command, ["%i"]), ["a/b", "c/d"], ["A comment"]) })}/a`;
  const { exec, tryExec, types } = readEntry(path);
  expect(commandOf(exec)).toEqual(command);
  expect(exec.at(-1)).toBe("%i");
  expect(tryExec).toEqual(command[0]);
  expect(types).toEqual(["a/b", "c/d"]);
  expect(backgroundIn(exec)).toBe("#123456");
  expect(backgroundIn(["white"])).toBe("none");
});

it("lists entries by their folders' rank", () => {
  const names = [
    `home/thumbnailers/${ENTRY_NAME}`,
    "home/thumbnailers/z.thumbnailer",
    "usr/thumbnailers/a.thumbnailer",
  ];
  const top = scratch(Object.fromEntries([...names, "usr/thumbnailers/a.disabled"].map((name) => [name, ""])));
  const entries = installedEntries({ XDG_DATA_HOME: `${top}/home`, XDG_DATA_DIRS: `${top}/usr` });
  expect(entries.map(({ path }) => path)).toEqual(names.map((name) => `${top}/${name}`));
});

it("reads one group of a key file, where a later key wins", () => {
  const path = `${scratch({ a: "[A]\nk=1\n#c=2\n[B]\nb=3\n[A]\n k = a\\sb\\q\r\n" })}/a`;
  expect(Object.fromEntries(readGroup(path, "A"))).toEqual({ k: "a b\\q" });
});

it("goes by each XDG variable", () => {
  const env = { HOME: "/h", XDG_DATA_HOME: "/d", XDG_DATA_DIRS: "/e:/f", XDG_CONFIG_HOME: "/c", XDG_CONFIG_DIRS: "/g" };
  expect(dataFolders(env)).toEqual(["/d", "/e", "/f"]);
  expect(configFolders(env)).toEqual(["/c", "/g"]);
});

it("ignores relative paths in the XDG variables", () => {
  const env = { HOME: "/h", XDG_DATA_HOME: "a", XDG_DATA_DIRS: "b:/c/" };
  expect(dataFolders(env)).toEqual(["/h/.local/share", "/c"]);
  expect(configFolders(env)).toEqual(["/h/.config", "/etc/xdg"]);
  expect(() => home({ HOME: "h" })).toThrow("HOME: not set");
});

it("knows which files the MIME rules match", () => {
  const stub = (crc) => Buffer.alloc(0x200).fill("c8604fe2", 0xc0, 0xc4, "hex").fill(crc, 0x15c, 0x15e, "hex");
  const starts = {
    logo: buildHeader({ logo: true }),
    stub: stub("1a9e"),
    "stub, other CRC": stub("0000"),
    "CRC alone": stub("1a9e").fill(0, 0, 0x100),
  };
  const folder = scratch(starts);
  expect(Object.keys(starts).filter((name) => isCoveredByOurRules(`${folder}/${name}`))).toEqual(["logo", "stub"]);
});
