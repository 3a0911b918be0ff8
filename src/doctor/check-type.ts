/** Whether a file manager will hand a file to our thumbnailer, going by its MIME type, and whether that can read it. */
import { existsSync } from "node:fs";
import { hiddenFromSandbox } from "../file-managers/sandbox.ts";
import { containerName } from "../freedesktop/container.ts";
import { hasGio } from "../freedesktop/gio.ts";
import {
  archiveTypes,
  filesOfType,
  hasOurMimeRules,
  isCoveredByOurRules,
  ROM_TYPES,
  unwritableMimeFolder,
} from "../freedesktop/mime.ts";
import { otherThumbnailerFor } from "../freedesktop/thumbnailer-entry.ts";
import { BSDTAR, SEVEN_ZIP } from "../input/archive/tool-commands.ts";
import { hasRomOnlyName } from "../input/rom-names.ts";
import { isScript, mayUseTools } from "../install/backends.ts";
import { installsAsRoot, placesIn } from "../install/target.ts";
import { findProgram } from "../system/find-program.ts";
import { packageCommand } from "../system/programs.ts";
import type { Desktop } from "./desktop.ts";
import { installCommand } from "./fix-commands.ts";
import { CACHE, doubt, fault, faultWithCommand, INSTALL, note, type Problem, skipped } from "./problem.ts";
import { isGvfs, type RomFile } from "./rom-file.ts";

export interface TypeCheck {
  readonly problems: readonly Problem[];
  /** False if only a cached thumbnail can give the file its icon. */
  readonly usesThumbnailer: boolean;
}

const NO_GIO = skipped("file types were not checked: that takes gio, from libglib2.0-bin or glib2");
const NO_ANSWER = doubt("file types were not checked: the program gio failed, or gave no answer in time");

export function checkType(file: RomFile, desktop: Desktop): TypeCheck {
  const { type } = file;
  if (type === null) return byThumbnailer(hasGio(desktop.env) ? NO_ANSWER : NO_GIO);
  if (isServed(type, desktop) && (!file.needsTool || startsTools(desktop))) return byThumbnailer();
  if (isServed(type, desktop) || archiveTypes("all").includes(type)) return checkArchive(file, type, desktop);
  return checkOtherType(file, type, desktop);
}

/** Whether our thumbnailer gets files of this type, once it is installed. */
export function isServed(type: string, { ours }: Desktop): boolean {
  return ROM_TYPES.includes(type) || (ours?.types.includes(type) ?? false);
}

function checkArchive(file: RomFile, type: string, desktop: Desktop): TypeCheck {
  const other = isServed(type, desktop) ? undefined : otherThumbnailerFor(type, desktop.others, desktop.env);
  if (other)
    return byCache(`icons for ${filesOfType(type)} are left to another program (${other.path})`, file, desktop);
  if (showsFromCache(file, desktop)) return { problems: [], usesThumbnailer: false };

  if (!file.needsTool && archiveTypes("zip").includes(type)) {
    const text = "nds-thumb is not registered for zip and gzip archives";
    return byThumbnailer(fault(text, { kind: "install", archives: "zip" }));
  }
  if (getsScript(desktop)) {
    return byCache("inside the sandbox, an install outside /usr reads only zip and gzip archives", file, desktop);
  }
  const text = "this kind of archive needs 7-Zip or bsdtar, and this install of nds-thumb is not set to use them";
  return byThumbnailer(fault(text, { kind: "install", archives: "all" }));
}

/** For when no ROM is named. A container's programs say nothing of the desktop's. */
export function checkArchiveTools(desktop: Desktop): Problem[] {
  const { ours, env } = desktop;
  const isInstalled = (program: string): boolean => findProgram(program, env.PATH) !== null;
  const needsTool = ours?.types.some((type) => ![...ROM_TYPES, ...archiveTypes("zip")].includes(type));
  if (!needsTool || containerName(env) || BSDTAR.programs.some(isInstalled)) return [];

  const packages = bsdtarPackages(isInstalled);
  // Installing again clears the failure records that those archives have got meanwhile.
  const until = `until you add the package ${packages.join(" with ")} and install nds-thumb again`;
  const addPackages = packageCommand(packages.join(" "), env);
  const command = addPackages && `${addPackages} && ${installCommand("all", desktop)}`;
  if (SEVEN_ZIP.programs.some(isInstalled)) {
    // Only some builds of 7-Zip unpack rar.
    return [note(`ROMs in rar archives may get no icons ${until}`, command && `To do that, run: ${command}`)];
  }
  return [faultWithCommand(`ROMs in 7z and rar archives get no icons ${until}`, command)];
}

/** Those that bring bsdtar and bsdcat, going by the package manager. */
function bsdtarPackages(isInstalled: (program: string) => boolean): string[] {
  if (["dnf", "rpm-ostree"].some(isInstalled)) return ["bsdtar", "bsdcat"];
  return isInstalled("zypper") ? ["bsdtar"] : ["libarchive-tools"];
}

/** A ROM that the system takes for something else. An install helps only if it adds a rule that fits the file. */
function checkOtherType(file: RomFile, type: string, desktop: Desktop): TypeCheck {
  const { env } = desktop;
  if (!hasOurMimeRules(env) && isCoveredByOurRules(file.path)) {
    return byThumbnailer(...describeMissingRules(desktop));
  }
  return byCache(describeOtherType(file, type), file, desktop);
}

function describeOtherType(file: RomFile, type: string): string {
  if (isGvfs(file.mountType)) {
    // A WebDAV server chooses each file's type itself.
    return `the network share does not recognise the file as a DS ROM, but as ${type}`;
  }
  if (hasRomOnlyName(file.path)) {
    return `your system does not recognise files with this ending as DS ROMs, but as ${type}`;
  }
  return "your system does not recognise this kind of file as a DS ROM";
}

function describeMissingRules({ target, env }: Desktop): Problem[] {
  const hasPackage = existsSync(placesIn(target).mimePackage);
  const folder = hasPackage && !installsAsRoot(target) ? unwritableMimeFolder(`${target.data}/mime`) : undefined;
  if (folder) return [fault(`nds-thumb's file types cannot be added, as you may not write in ${folder}`)];
  const text = "your system does not recognise the file as a DS ROM yet";
  if (findProgram("update-mime-database", env.PATH)) return [fault(text, INSTALL)];
  const command = packageCommand("shared-mime-info", env);
  const missingTool = "update-mime-database, which adds nds-thumb's file types, is not installed";
  return [faultWithCommand(missingTool, command), command ? fault(text, INSTALL) : fault(text)];
}

function byThumbnailer(...problems: Problem[]): TypeCheck {
  return { problems, usesThumbnailer: true };
}

/** No thumbnailer will draw it, for the reason in `text`. */
function byCache(text: string, file: RomFile, desktop: Desktop): TypeCheck {
  if (showsFromCache(file, desktop)) return { problems: [], usesThumbnailer: false };
  const problem = wouldShowCached(file, desktop) ? fault(text, CACHE) : fault(text);
  return { problems: [problem], usesThumbnailer: false };
}

function showsFromCache(file: RomFile, desktop: Desktop): boolean {
  return file.isCached && wouldShowCached(file, desktop);
}

function wouldShowCached(file: RomFile, { manager }: Desktop): boolean {
  if (isGvfs(file.mountType)) return false;
  return manager?.showsAnyCachedThumbnail ?? true;
}

function startsTools(desktop: Desktop): boolean {
  return desktop.ours !== null && mayUseTools(desktop.ours.exec) && !getsScript(desktop);
}

/** Whether an install registers the script, which can start no tool. */
function getsScript({ isSandboxed, manager, ours, target, env }: Desktop): boolean {
  const hasScript = ours !== null && isScript(ours.exec);
  if (!manager) return hasScript;
  if (isSandboxed === false) return false;
  return hasScript || hiddenFromSandbox([target.prefix], env) !== undefined;
}
