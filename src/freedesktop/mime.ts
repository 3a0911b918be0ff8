/** https://specifications.freedesktop.org/shared-mime-info-spec/latest/ */
import { existsSync } from "node:fs";
import type { Env } from "../system/names.ts";
import { readSmallFile } from "../system/small-file.ts";
import { readGroup } from "./key-file.ts";
import { configFolders, currentDesktops, dataFolders } from "./xdg.ts";
import { spells } from "../rom/bytes.ts";
import { HEADER, LOGO_START, readNumber, START_SIZE } from "../rom/layout.ts";

/** The old name, its successor from shared-mime-info 2.5 on, and the one that rom-properties adds. */
export const ROM_TYPES: readonly string[] = [
  "application/x-nintendo-ds-rom",
  "application/vnd.nintendo.nitro.rom",
  "application/x-nintendo-dsi-rom",
];

export const ARCHIVE_CHOICES = ["none", "zip", "all"] as const;
export type ArchiveChoice = (typeof ARCHIVE_CHOICES)[number];

/** Each type with the names that get it. Only Dolphin hands a subclass to its parent's thumbnailer, so packed tars are listed. */
const ARCHIVES: readonly (readonly [choice: ArchiveChoice, subtype: string, names: RegExp])[] = [
  ["zip", "zip", /\.zipx?$/i],
  ["zip", "gzip", /(?<!\.tar)\.gz$/i],
  ["all", "x-7z-compressed", /\.7z(\.001)?$/i],
  ["all", "vnd.rar", /\.rar$/i],
  ["all", "x-tar", /\.tar$/i],
  ["all", "x-compressed-tar", /\.(tar\.|t)gz$/i],
  ["all", "x-xz", /(?<!\.tar)\.xz$/i],
  ["all", "x-xz-compressed-tar", /\.(tar\.|t)xz$/i],
  ["all", "zstd", /(?<!\.tar)\.zst$/i],
  ["all", "x-zstd-compressed-tar", /\.(tar\.|t)zst$/i],
  // The types without a 2 are the names before shared-mime-info 2.3.
  ["all", "x-bzip2", /(?<!\.tar)\.bz2$/i],
  ["all", "x-bzip", /(?<!\.tar)\.bz2$/i],
  ["all", "x-bzip2-compressed-tar", /\.(tar\.|t)bz2$/i],
  ["all", "x-bzip-compressed-tar", /\.(tar\.|t)bz2$/i],
];

export function archiveTypes(choice: ArchiveChoice = "zip"): string[] {
  return ARCHIVES.filter(([least]) => least === choice || choice === "all").map(([, name]) => `application/${name}`);
}

/** Whether the name is that of an archive of one of the types. */
export function isNamedAs(types: readonly string[], name: string): boolean {
  return ARCHIVES.some(([, subtype, names]) => types.includes(`application/${subtype}`) && names.test(name));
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

/** Whether one of the rules in data/nds-thumb.xml matches the file. */
export function isCoveredByOurRules(path: string): boolean {
  if (/\.(dsi|ds\.gba)$/i.test(path)) return true;
  return hasRomMagic(readSmallFile(path, START_SIZE) ?? new Uint8Array(0));
}

/** Whether the magic rules in data/nds-thumb.xml match. */
export function hasRomMagic(start: Uint8Array): boolean {
  const hasStub = spells(start, HEADER.logo.offset, "\xc8\x60\x4f\xe2") && readNumber(start, HEADER.logoCrc) === 0x9e1a;
  return hasStub || spells(start, HEADER.logo.offset, LOGO_START);
}
