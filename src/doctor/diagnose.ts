/** Runs every check on a file, a folder or the sample ROM, and groups what they find. It changes nothing. */
import { withSampleFile } from "../file-managers/trial.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import { listFiles, scanFile } from "../input/scan.ts";
import type { ListedFile } from "../input/walk.ts";
import { ASSETS, readAsset } from "../install/assets.ts";
import { readMounts } from "../system/mounts.ts";
import type { Desktop } from "./desktop.ts";
import { checkFailureRecords, checkType, describeFile, type RomFile, typesOf } from "./rom-file.ts";
import { note, type Problem } from "./problem.ts";
import { checkLocation, checkPreviews, checkSize, LARGEST_CARTRIDGE } from "./check-settings.ts";
import { checkThumbnailer } from "./check-thumbnailer.ts";

export interface Diagnosis {
  /** Each with the files that have it, by their names below the folder. */
  readonly problems: Map<string, Problem & { readonly files: string[] }>;
  /** How many ROMs get an icon now, will get one once the fixes are run, and will not even then. */
  readonly roms: { fine: number; fixable: number; unfixable: number };
}

export function diagnose(path: string | null, desktop: Desktop): Diagnosis {
  const { problems, roms }: Diagnosis = { problems: new Map(), roms: { fine: 0, fixable: 0, unfixable: 0 } };
  const add = (found: readonly Problem[], file?: ListedFile): void => {
    for (const problem of found) {
      if (!problems.has(problem.text)) problems.set(problem.text, { ...problem, files: [] });
      if (file) problems.get(problem.text)!.files.push(file.relative || "./");
    }
  };

  const withIcon = listFiles(path === null ? [] : [path]).filter((file) => {
    const scanned = scanFile(file, desktop.env);
    if (scanned.kind === "rom") return true;
    const { kind, error } = scanned;
    if (kind === "iconless" || kind === "failed") roms.unfixable++;
    // The offset of each file's missing banner would give every one a group of its own.
    const text = error.message.replace(/0x[\dA-F]+, where/, "a place where").replace(/ at 0x\w+$/, "");
    if (kind === "unreadable-folder") add([{ text: `a folder cannot be searched: ${text}` }], file);
    else if (file.namedAs !== null) add([{ text: `${file.path}: ${error.message}` }], file);
    else if (kind !== "other") add([{ text }], file);
    return false;
  });

  const check = romChecker(desktop);
  const paths = withIcon.map((file) => file.path);
  typesOf(paths, desktop).forEach((type, index) => {
    const file = withIcon[index]!;
    const found = [...check(describeFile(file.path, type, desktop)), ...checkFailureRecords(file.path, desktop)];
    add(found, file);
    const faults = found.filter(({ isNote }) => !isNote);
    roms[faults.length === 0 ? "fine" : faults.every(({ fix }) => fix) ? "fixable" : "unfixable"]++;
  });

  if (withIcon.length === 0) {
    withSampleFile(readAsset(ASSETS.sample), (sample) => {
      const file = describeFile(sample, typesOf([sample], desktop)[0] ?? null, desktop);
      add(check(path === null ? { ...file, ...LARGEST_CARTRIDGE } : file));
    });
  }
  if (path === null) add(checkFailureRecords(null, desktop));
  return { problems, roms };
}

/** What is the same for all files of a type is checked once. */
function romChecker(desktop: Desktop): (file: RomFile) => Problem[] {
  const { manager, ours, env } = desktop;
  const mountOf = readMounts();
  const thumbnailerProblems = memoise((type) => checkThumbnailer(type, desktop));
  const settingsFor = memoise((type) => manager?.settings(type, env));
  const previewProblems = memoise((type) => checkPreviews(manager!, settingsFor(type)!, env));

  return (file) => {
    const type = file.type ?? ROM_TYPES[0]!;
    const { problems, usesThumbnailer } = checkType(file, desktop);
    const servedType = ROM_TYPES.includes(type) || ours?.types.includes(type) ? type : ROM_TYPES[0]!;
    const found = [...(usesThumbnailer ? thumbnailerProblems(servedType) : []), ...problems];
    if (!manager) return [...found, note("the file manager's settings were not checked; name it with --file-manager")];
    const settings = settingsFor(type)!;
    const location = checkLocation(settings, mountOf(file.path).type);
    return [...found, ...previewProblems(type), ...checkSize(manager, settings, file), ...location];
  };
}

function memoise<Result>(compute: (key: string) => Result): (key: string) => Result {
  const known = new Map<string, Result>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}
