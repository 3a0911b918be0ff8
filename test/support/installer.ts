import { cpSync, mkdirSync, readFileSync } from "node:fs";
import { readRom, toPng } from "../../src/index.ts";
import { call } from "./call.ts";
import { NOT_FOR_NODE, run } from "./run.ts";
import { put, putPrograms, scratch } from "./scratch.ts";

export const ENTRY = "share/thumbnailers/nds-icon-thumbnailer.thumbnailer";
export const RECORD = "lib/nds-thumb/install.json";
const SAMPLE_PICTURE = toPng((await readRom("data/sample.nds")).icon, 256);

/**
 * A home, a prefix in it, a folder that stands in for `/`, and a copy of the build that has no native program.
 * PATH has no tool. Starting Node for each trial of the thumbnailer would double the time of the tests, so the system
 * gets a stand-in for it, unless `realTrials` is set.
 */
export function setUp({ realTrials = false } = {}) {
  const [home, system, copy] = [scratch(), scratch(), scratch()];
  if (!realTrials) putQuickNode(system);
  const filter = (path) => !NOT_FOR_NODE.test(path);
  for (const name of ["bin", "dist", "data"]) cpSync(name, `${copy}/${name}`, { recursive: true, filter });
  const [prefix, program] = [`${home}/my prefix`, `${copy}/dist/nds-thumb.cjs`];
  mkdirSync(`${prefix}/lib`, { recursive: true });
  const baseEnv = { PATH: copy, NDS_THUMB_TEST_ROOT: system };
  const command = (args, env = {}) => call(home, args, { env: { ...baseEnv, ...env }, program });
  const inPrefix = (action, env?) => command([action, "--prefix", prefix], env);
  /** In a process of its own, with a script loaded first. */
  const commandWith = (preload, args, env = {}) =>
    run(home, [process.execPath, "--require", preload, program, ...args], { env: { ...baseEnv, ...env } });
  return { home, system, copy, prefix, baseEnv, command, inPrefix, commandWith };
}

/** It copies the sample's picture, which has no transparent pixel and so is right on any background. */
function putQuickNode(system: string) {
  mkdirSync(`${system}/usr/bin`, { recursive: true });
  putPrograms(`${put(system, { "usr/bin/sample.png": SAMPLE_PICTURE })}/usr/bin`, {
    node: `case "$*" in
      --version) echo ${process.version} ;;
      *) for output; do :; done; cp ${system}/usr/bin/sample.png "$output" ;;
    esac`,
  });
}

/** Gives a stand-in system a Node in /usr/bin, and returns its path. */
export function putSystemNode(system: string, version = process.version): string {
  mkdirSync(`${system}/usr/bin`, { recursive: true });
  const node = `[ "$1" != --version ] || exec echo ${version}\nexec '${process.execPath}' "$@"`;
  return `${putPrograms(`${system}/usr/bin`, { node })}/node`;
}

/** The releases whose records differ, each with the name of the entry that it wrote. */
const ENTRY_OF = { "560e07b": "560e07b", "51dfdd1": "51dfdd1", "80f14aa": "80f14aa", "137ea68": "80f14aa" };
export const RELEASES = Object.keys(ENTRY_OF);

/** The record and the entry that a release really wrote. Each of its other files holds the word "old". */
export function putRelease(
  release: string,
  prefix: string,
  { data = `${prefix}/share`, entry = ENTRY_OF[release] } = {},
) {
  const stored = (name) =>
    readFileSync(`test/released/${name}`, "utf8").replaceAll("@PREFIX@/share", data).replaceAll("@PREFIX@", prefix);
  const record = stored(`records/${release}.json`);
  put("", Object.fromEntries(JSON.parse(record).files.map((path) => [path, "old"])));
  put(prefix, { [RECORD]: record });
  put(data, { [ENTRY.replace("share/", "")]: stored(`entries/${entry}.thumbnailer`), "mime/mime.cache": "" });
}

/** What the .deb puts in a stand-in system, as far as the installer looks. */
export function putPackage(system: string, version = "1.3.0") {
  const entry = readFileSync("test/released/entries/51dfdd1.thumbnailer", "utf8").replaceAll(
    "@PREFIX@",
    `${system}/usr`,
  );
  const manual = readFileSync("data/nds-thumb.1.in", "utf8").replace("@VERSION@", version);
  put(`${system}/usr`, {
    [ENTRY]: entry,
    "share/nds-thumb/dist/nds-thumb.1": manual,
    "share/nds-thumb/dist/nds-thumb.cjs": "",
    "bin/nds-thumbnailer": "",
  });
}

/** The commands that remove another copy, as they were printed. */
export const advised = ({ stdout }) => Array.from(stdout.matchAll(/To remove .*?, run: (.*)/g), ([, line]) => line);
