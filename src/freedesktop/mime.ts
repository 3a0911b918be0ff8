/** https://specifications.freedesktop.org/shared-mime-info-spec/latest/ */
import { existsSync } from "node:fs";
import { spells } from "../bytes/bytes.ts";
import { readNumber } from "../bytes/fields.ts";
import { HEADER, LOGO_START, FILE_START_SIZE } from "../rom/layout.ts";
import type { Env } from "../system/names.ts";
import { isUnwritable } from "../system/programs.ts";
import { pathsIn, readSmallFile } from "../system/small-file.ts";
import { readGroup } from "./key-file.ts";
import { configFolders, currentDesktops, dataFolders } from "./xdg.ts";

/** The old name, its successor from shared-mime-info 2.5 on, and the one that rom-properties adds. */
export const ROM_TYPES: readonly string[] = [
  "application/x-nintendo-ds-rom",
  "application/vnd.nintendo.nitro.rom",
  "application/x-nintendo-dsi-rom",
];

export const ARCHIVE_CHOICES = ["none", "zip", "all"] as const;
export type ArchiveChoice = (typeof ARCHIVE_CHOICES)[number];

/** Each type with its usual ending. */
const ZIP_TYPES = { "application/zip": ".zip", "application/gzip": ".gz" };
/** Only Dolphin hands a subclass to its parent's thumbnailer, so packed tars are listed. */
const ARCHIVE_TYPES: Readonly<Record<string, string>> = {
  ...ZIP_TYPES,
  "application/x-7z-compressed": ".7z",
  "application/vnd.rar": ".rar",
  "application/x-tar": ".tar",
  "application/x-compressed-tar": ".tar.gz",
  "application/x-xz": ".xz",
  "application/x-xz-compressed-tar": ".tar.xz",
  "application/zstd": ".zst",
  "application/x-zstd-compressed-tar": ".tar.zst",
  // The types without a 2 are the names before shared-mime-info 2.3.
  "application/x-bzip2": ".bz2",
  "application/x-bzip": ".bz2",
  "application/x-bzip2-compressed-tar": ".tar.bz2",
  "application/x-bzip-compressed-tar": ".tar.bz2",
};

export function archiveTypes(choice: ArchiveChoice = "zip"): string[] {
  if (choice === "none") return [];
  return Object.keys(choice === "zip" ? ZIP_TYPES : ARCHIVE_TYPES);
}

/** What a user calls the files of one of our types, such as ".zip files". */
export function filesOfType(type: string): string {
  return Object.hasOwn(ARCHIVE_TYPES, type) ? `${ARCHIVE_TYPES[type]} files` : "DS ROMs";
}

/** Most important first. https://specifications.freedesktop.org/mime-apps-spec/latest/ */
export function defaultApplications(type: string, env: Env): { id: string; isInstalled: boolean }[] {
  const applications = dataFolders(env).map((folder) => `${folder}/applications`);
  const names = [
    ...currentDesktops(env).map((desktop) => `${desktop}-mimeapps.list`),
    "mimeapps.list",
    "defaults.list",
  ];
  return [...configFolders(env), ...applications]
    .flatMap((folder) => names.map((name) => readGroup(`${folder}/${name}`, "Default Applications").get(type) ?? ""))
    .flatMap((list) => list.split(";").filter(Boolean))
    .map((file) => ({
      id: file.replace(/\.desktop$/, ""),
      isInstalled: applications.some((folder) => existsSync(`${folder}/${file}`)),
    }));
}

/** Whether the MIME database has the rules of data/nds-thumb.xml. Nobody else has one for `*.ds.gba`. */
export function hasOurMimeRules(env: Env): boolean {
  return dataFolders(env).some((folder) => readSmallFile(`${folder}/mime/globs2`)?.includes(":*.ds.gba\n"));
}

/**
 * A folder that update-mime-database has to write in, and this user may not. Beside the database's own, it needs one for
 * each media type that a package uses, such as `application`.
 */
export function unwritableMimeFolder(database: string): string | undefined {
  const packages = pathsIn(`${database}/packages`).filter((path) => path.endsWith(".xml"));
  const xml = packages.map((path) => readSmallFile(path)).join("\n");
  const types = xml.matchAll(/<mime-type\s[^>]*?type\s*=\s*["']([\w.+-]+)\//g);
  const mediaFolders = Array.from(types, ([, media]) => `${database}/${media!.toLowerCase()}`);
  return [database, ...mediaFolders].find(isUnwritable);
}

/** Whether one of the rules in data/nds-thumb.xml matches the file. */
export function isCoveredByOurRules(path: string): boolean {
  if (/\.(dsi|ds\.gba)$/i.test(path)) return true;
  const start = readSmallFile(path, FILE_START_SIZE) ?? new Uint8Array(0);
  const hasStub = spells(start, HEADER.logo.offset, "\xc8\x60\x4f\xe2") && readNumber(start, HEADER.logoCrc) === 0x9e1a;
  return hasStub || spells(start, HEADER.logo.offset, LOGO_START);
}
