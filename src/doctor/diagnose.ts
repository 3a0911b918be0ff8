/** Follows the chain that a file manager follows, link by link. It changes nothing. */
import { NdsThumbError } from "../errors.ts";
import { withSampleFile } from "../file-managers/trial.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import { isBystander, listFiles } from "../input/collection.ts";
import { findInPath, toRom } from "../input/read.ts";
import { ASSETS, readAsset } from "../install/assets.ts";
import { asFailure, attempt } from "../system/failure.ts";
import { checkFailures, checkType, type Subject, toSubject, typesOf } from "./file.ts";
import { broken, type Link, note, ok } from "./problem.ts";
import type { Desktop } from "./desktop.ts";
import { checkLocation, checkPreviews, checkSize, checkSupport } from "./settings.ts";
import { thumbnailerLinks } from "./thumbnailer.ts";

/** The files that one fault keeps from their icons. */
export interface Group {
  readonly link: Link;
  readonly paths: string[];
}

export function* examineFile(path: string | null, desktop: Desktop): Generator<Link> {
  const rom = path === null ? null : attempt(() => toRom(findInPath(path, desktop.env)));
  if (rom instanceof NdsThumbError) yield ["icon", broken(`${path}: ${rom.message}`)];
  else yield ["icon", ok(path === null ? "no ROM was named, so the sample stands in for one" : `${path} has an icon`)];

  // No command gives a file an icon, so for one that has none the sample stands in.
  const file = path === null || rom instanceof NdsThumbError ? null : subjectAt(path, desktop);
  yield* examineSetUp(file, desktop);
  yield* fileLinks(file, desktop);
}

/** The links that all files share, as they are for this one or else for the sample. */
export function* examineSetUp(file: Subject | null, desktop: Desktop): Generator<Link> {
  const subject = file ?? withSampleFile(readAsset(ASSETS.sample), (path) => subjectAt(path, desktop));
  const typeFinding = checkType(subject, desktop);
  yield ["type", typeFinding];

  const type = servedType(subject, desktop);
  for (const [name, finding] of thumbnailerLinks(type, desktop)) {
    yield [name, typeFinding.byCacheAlone && finding.state === "broken" ? note(finding.text, finding.fix) : finding];
  }
  const { manager, env, settingsFor } = desktop;
  const settings = settingsFor(type);
  if (manager && settings) {
    yield ["support", checkSupport(manager, env)];
    yield ["previews", checkPreviews(manager, settings)];
  } else yield ["previews", note("not checked: the file manager is unknown")];
}

/** The files below a folder that will get no icon even if the set-up is sound, and how many were looked at. */
export function examineFolder(folder: string, desktop: Desktop): { total: number; groups: Group[] } {
  const groups = new Map<string, Group>();
  let total = 0;
  const add = (path: string, link: Link): void => {
    const key = `${link[0]} ${link[1].text}`;
    if (!groups.has(key)) groups.set(key, { link, paths: [] });
    groups.get(key)!.paths.push(path);
  };
  const addFailure = (path: string, error: unknown): void => {
    total++;
    // The offset of each file's missing banner would give every one a group of its own.
    add(path, ["icon", broken(asFailure(error).message.replace(/ at 0x\w+$/, ""))]);
  };

  const roms = listFiles([folder], addFailure).flatMap((file) => {
    const rom = attempt(() => toRom(findInPath(file.path, desktop.env)));
    if (!(rom instanceof NdsThumbError)) return [file.path];
    if (!isBystander(file, rom)) addFailure(file.path, rom);
    return [];
  });
  typesOf(roms, desktop).forEach((type, index) => {
    const file = toSubject(roms[index]!, folder, type, desktop);
    const links: Link[] = [["type", checkType(file, desktop)], ...fileLinks(file, desktop)];
    const [served, { manager }] = [servedType(file, desktop), desktop];
    // Previews can be off for one type alone; for all of them, the set-up has said so.
    const isOffAlone = desktop.settingsFor(served)?.off && !desktop.settingsFor(ROM_TYPES[0]!)?.off;
    if (manager && isOffAlone) links.push(["previews", checkPreviews(manager, desktop.settingsFor(served)!)]);
    for (const link of links) if (link[1].state === "broken") add(file.path, link);
  });
  return { total: total + roms.length, groups: [...groups.values()] };
}

function* fileLinks(file: Subject | null, desktop: Desktop): Generator<Link> {
  yield ["failures", checkFailures(file, desktop)];
  const { manager, settingsFor, mountOf } = desktop;
  const settings = settingsFor(ROM_TYPES[0]!);
  if (!manager || !settings) return;
  yield ["size", checkSize(manager, settings, file)];
  if (file) yield ["location", checkLocation(manager, settings, mountOf(file.path).type)];
}

function subjectAt(path: string, desktop: Desktop): Subject {
  return toSubject(path, path, typesOf([path], desktop)[0] ?? null, desktop);
}

/** The file's type if an entry of ours has it, else the usual one. */
function servedType({ type }: Subject, { ours }: Desktop): string {
  return type !== null && (ROM_TYPES.includes(type) || ours?.types.includes(type)) ? type : ROM_TYPES[0]!;
}
