/** Runs every check on a file, a folder or the sample ROM, and groups what they find. It changes nothing. */
import type { ErrorCode } from "../errors.ts";
import { withSampleFile } from "../file-managers/trial.ts";
import { listFiles, type NoIcon } from "../input/scan.ts";
import type { ListedFile } from "../input/walk.ts";
import { ASSETS, readAsset } from "../install/assets.ts";
import { checkFailureRecords, FAILED_ONCE } from "./check-failures.ts";
import { checkOtherCopies } from "./check-installs.ts";
import { checkRoms, withoutFixes } from "./check-roms.ts";
import { checkSkippedFolders } from "./check-settings.ts";
import { checkHiddenThumbnailers } from "./check-thumbnailer.ts";
import { checkArchiveTools } from "./check-type.ts";
import type { Desktop } from "./desktop.ts";
import { fault, isFault, type Problem } from "./problem.ts";
import { type OnProgress, readFiles } from "./read-files.ts";
import { describeFiles } from "./rom-file.ts";

export interface Finding extends Problem {
  /** The files that have the problem, by their names below the folder if one was named. */
  readonly files: string[];
}

export interface Diagnosis {
  readonly findings: readonly Finding[];
  /** How many ROMs have no fault, have only faults with a fix, have one with none, and have no icon to show. */
  readonly roms: Readonly<Record<RomState, number>>;
}

type RomState = "fine" | "fixable" | "unfixable" | "iconless";

/** Stands in where no file was named. */
const LARGEST_CARTRIDGE = 512 * 1024 ** 2;

/** These errors tell where the banner should be, which would give each file a group of its own. */
const GROUP_TEXTS: Partial<Record<ErrorCode, string>> = {
  truncated: "the file is cut short, and its icon is missing",
  "bad-banner": "the header points to a place where there is no banner",
};

/** With no path, it checks the desktop alone. `onProgress` learns how many of the files have been read. */
export function diagnose(path: string | null, desktop: Desktop, onProgress: OnProgress): Diagnosis {
  const findings = new Map<string, Finding>();
  const roms = { fine: 0, fixable: 0, unfixable: 0, iconless: 0 };
  function add(problems: readonly Problem[], name?: string): void {
    for (const problem of problems) {
      const finding = findings.get(problem.text) ?? { ...problem, files: [] };
      if (name !== undefined) finding.files.push(name || "./");
      findings.set(problem.text, finding);
    }
  }

  const { withIcon, withoutIcon } = readFiles(path === null ? [] : listFiles([path]), desktop, onProgress);
  for (const { file, scanned } of withoutIcon) {
    add(describeNoIcon(file, scanned), file.relative);
    if (scanned.kind === "iconless") roms.iconless++;
    if (scanned.kind === "failed") roms.unfixable++;
  }
  checkRoms(withIcon, desktop).forEach((problems, index) => {
    add(problems, withIcon[index]!.name);
    roms[stateOf(problems)]++;
  });

  if (path === null) {
    add(checkAnyRom(desktop));
    const failures = checkFailureRecords(desktop);
    for (const rom of failures.roms) add([FAILED_ONCE], rom);
    add(failures.notes);
  } else if (withIcon.length === 0) {
    add(checkSample(0, desktop));
  }
  add(checkOtherCopies(desktop));
  add(checkHiddenThumbnailers(desktop));
  return { findings: [...findings.values()], roms };
}

/** The checks after an install. They leave out failure records, which would mean opening the files that those name. */
export function checkInstall(desktop: Desktop): Problem[] {
  return [...checkAnyRom(desktop), ...checkOtherCopies(desktop), ...checkHiddenThumbnailers(desktop)];
}

function checkAnyRom(desktop: Desktop): Problem[] {
  return [...checkSample(LARGEST_CARTRIDGE, desktop), ...checkSkippedFolders(desktop), ...checkArchiveTools(desktop)];
}

function describeNoIcon({ path, namedAs }: ListedFile, { kind, error }: NoIcon): Problem[] {
  if (kind === "unreadable-folder") return [fault(`a folder cannot be searched: ${error.message}`)];
  if (namedAs !== null) return [fault(`${path}: ${error.message}`)];
  if (kind === "iconless") return [{ severity: "iconless", text: error.message }];
  return [fault(GROUP_TEXTS[error.code] ?? error.message)];
}

function stateOf(problems: readonly Problem[]): RomState {
  const faults = problems.filter(isFault);
  if (faults.length === 0) return "fine";
  return faults.every(({ fix, isFixedInDialog }) => fix || isFixedInDialog) ? "fixable" : "unfixable";
}

/** The problems that a ROM of this size would have. */
function checkSample(size: number, desktop: Desktop): Problem[] {
  return withSampleFile(readAsset(ASSETS.sample), (path) => {
    const files = describeFiles([{ path, relative: "", namedAs: null }], desktop).map((file) => ({
      ...file,
      size,
      isSample: true,
    }));
    // Caching the sample would help none of the user's ROMs.
    return withoutFixes("cache", checkRoms(files, desktop).flat());
  });
}
