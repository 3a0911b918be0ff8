/** The check that an install with `--archives all` has a program to unpack them. */
import { containerName } from "../freedesktop/container.ts";
import { archiveTypes } from "../freedesktop/mime.ts";
import { BSDTAR, SEVEN_ZIP } from "../input/archive/tool-commands.ts";
import { findProgram } from "../system/find-program.ts";
import { packageCommand } from "../system/programs.ts";
import type { Desktop } from "./desktop.ts";
import { installCommand } from "./fix-commands.ts";
import { fault, faultWithCommand, type Problem } from "./problem.ts";

const TYPES_FOR_TOOLS = archiveTypes("all").filter((type) => !archiveTypes("zip").includes(type));

export function checkArchiveTools(desktop: Desktop): Problem[] {
  const { ours, env } = desktop;
  const isInstalled = (program: string): boolean => findProgram(program, env.PATH) !== null;
  // A container's programs are not the desktop's.
  if (containerName(env) || !ours?.types.some((type) => TYPES_FOR_TOOLS.includes(type))) return [];
  if ([...SEVEN_ZIP.programs, ...BSDTAR.programs].some(isInstalled)) return [];

  const name = ["dnf", "rpm-ostree", "zypper"].some(isInstalled) ? "bsdtar" : "libarchive-tools";
  const text = `ROMs in 7z and rar archives get no icons until you add the package ${name} and install nds-thumb again`;
  const addPackage = packageCommand(name, env);
  // Installing again clears the failure records that those archives have got meanwhile.
  const again = installCommand("all", desktop);
  if (!addPackage) return [{ ...fault(text), advice: `Once you have the package, run: ${again}` }];
  return [faultWithCommand(text, `${addPackage} && ${again}`)];
}
