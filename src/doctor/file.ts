/** The links that concern the file itself. */
import { basename, dirname } from "node:path";
import { findInPath, toRom } from "../input/read.ts";
import { hasSureRomName } from "../input/rom-names.ts";
import { readSmallFile } from "../system/small-file.ts";
import { START_SIZE } from "../rom/layout.ts";
import { attempt, orNull } from "../system/failure.ts";
import { type Env, toBytes, toPath } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";
import { toFileUri } from "../system/uri.ts";
import { failureFolders, romFailures } from "../freedesktop/failure-records.ts";
import { hasRomMagic, ROM_TYPES } from "../freedesktop/mime.ts";
import { identify, lookUp } from "../freedesktop/thumbnail-cache.ts";
import { dataFolders, thumbnailRoot } from "../freedesktop/xdg.ts";
import { ask, broken, type Finding, mendedByCache, note, ok, type Patient } from "./finding.ts";

export function checkIcon(rom: string | null, env: Env): Finding {
  if (!rom) return ok("no ROM was named, so the sample stands in for one");
  const read = attempt(() => toRom(findInPath(rom, env)));
  return read instanceof Error ? broken(`${rom}: ${read.message}`) : ok(`${rom} has an icon`);
}

/** Asks GLib, as the file managers do. */
export function typeOf(path: string, env: Env): string | null {
  const answer = ask("gio", ["info", "-a", "standard::content-type", toFileUri(toBytes(path))], env);
  return /^ +standard::content-type: (\S+)$/m.exec(answer ?? "")?.[1] ?? null;
}

export function checkType(type: string | null, patient: Patient): Finding {
  if (type === null) return note("not checked: that takes gio, from libglib2.0-bin or glib2");
  if (ROM_TYPES.includes(type)) return ok(type);
  if (needsCache(type, patient)) return mendedByCache(patient, `it counts as ${type}, so no DS thumbnailer is asked`);
  return broken(`it counts as ${type}: the MIME database lacks our rules`, `${patient.self} install`);
}

/** Whether no rule of ours can give the file a ROM's type: an archive, a banner, or an extension that is taken. */
export function needsCache(type: string | null, { rom, env }: Patient): boolean {
  if (!rom || type === null || ROM_TYPES.includes(type) || hasSureRomName(rom)) return false;
  const hasRules = dataFolders(env).some((folder) => readSmallFile(`${folder}/mime/globs2`)?.includes(":*.ds.gba\n"));
  return hasRules || !hasRomMagic(readSmallFile(rom, START_SIZE) ?? new Uint8Array(0));
}

/** Thunar and PCManFM keep no failure records, and each of the others reads only its own. */
const FAILURE_FOLDERS: Readonly<Record<string, string>> = {
  nautilus: "gnome-thumbnail-factory",
  nemo: "gnome-thumbnail-factory",
  caja: "mate-thumbnail-factory",
};

export function checkFailures({ rom, env, manager, self }: Patient): Finding {
  const root = thumbnailRoot(env);
  const records = rom
    ? failureFolders(root).map((folder) => ({ folder, path: rom }))
    : romFailures(root).map(({ path, uri }) => ({ folder: dirname(path), path: orNull(() => toPath(uri)) ?? "" }));
  const blocking: string[] = [];
  for (const { folder, path } of records) {
    // A record is in the right if its ROM has no icon.
    const wrong = lookUp(folder, identify(path)).current && orNull(() => toRom(findInPath(path, env)));
    if (wrong) blocking.push(basename(folder));
  }
  if (blocking.length === 0) return ok("no cached failure blocks a retry");
  const matters = !manager || blocking.includes(FAILURE_FOLDERS[manager] ?? "");
  const mend = `${self} cache ${rom ? shellQuote(rom) : "--clear-failures"}`;
  return (matters ? broken : note)(`cached failures block a retry: ${blocking.length} (${blocking[0]})`, mend);
}
