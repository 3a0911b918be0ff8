/** The native program that file managers run. All that it imports must compile with scriptc. */
import { spawnSync } from "node:child_process";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import manifest from "../package.json" with { type: "json" };
import { BACKGROUND_RULE, parseBackground, withBackground } from "./image/background.ts";
import { encodeIndexedPng } from "./image/indexed-png.ts";
import { parsePictureSize, SIZE_RULE } from "./image/scale.ts";
import type { Format } from "./input/archive/formats.ts";
import type { FoundRom } from "./input/archive/pick-rom.ts";
import { type Output, readWithTools } from "./input/archive/tools.ts";
import { archiveWarnings, findInFile, noTools } from "./input/find-rom.ts";
import { fileSource, openFile } from "./system/file.ts";
import { writePicture } from "./output/picture-file.ts";
import { parseBanner } from "./rom/banner.ts";
import { NdsThumbError } from "./errors.ts";
import { ICON_SIZE } from "./rom/icon.ts";
import { describeErrno, errnoOf } from "./system/errno.ts";
import { printableBytes } from "./system/printable.ts";
import { fromFileUri, isUri, toFileUri } from "./system/uri.ts";

const USAGE = "usage: nds-thumbnailer [-s N] [--background COLOR] [--no-tools] IN OUT";

function say(file: string, message: string): void {
  console.error(`nds-thumbnailer: ${printableBytes(Buffer.from(file))}: ${message}`);
}

function wrongUsage(message: string): number {
  console.error(`nds-thumbnailer: ${message}; ${USAGE}`);
  return 2;
}

function find(input: string, mayUseTools: boolean): FoundRom {
  // Here only fileURLToPath can make a string of bytes that are not UTF-8.
  const fd = openFile(isUri(input) ? fileURLToPath(toFileUri(fromFileUri(Buffer.from(input)))) : input);
  const file = fileSource(fd);
  const shell = (script: string, program: string): Output => {
    // Unlike Node, this runtime leaves its open files to the programs that it starts.
    const run = spawnSync("/bin/sh", ["-c", script, "sh", program, `/dev/fd/${fd}`], { encoding: "utf8" });
    return { stdout: run.stdout, stderr: run.stderr };
  };
  const tools = (format: Format): FoundRom => readWithTools(file, format, process.env.PATH, shell);
  return findInFile(file, mayUseTools ? tools : noTools);
}

function thumbnail(input: string, output: string, size: number, background: string, mayUseTools: boolean): number {
  let file = input;
  try {
    const found = find(input, mayUseTools);
    const banner = parseBanner(found.rom);
    file = output;
    writePicture(output, dirname(output), encodeIndexedPng(withBackground(banner.icon, background), size, [], []));
    for (const warning of [...archiveWarnings(found), ...banner.warnings]) say(input, `warning: ${warning.message}`);
    return 0;
  } catch (error) {
    say(file, error instanceof NdsThumbError ? error.message : describeErrno(errnoOf(error)));
    return 1;
  }
}

function main(args: readonly string[]): number {
  const files: string[] = [];
  let size = ICON_SIZE;
  let background = "none";
  let mayUseTools = true;
  let optionsEnded = false;
  for (let at = 0; at < args.length; at++) {
    const arg = args[at]!;
    if (optionsEnded || !arg.startsWith("-")) files.push(arg);
    else if (arg === "--") optionsEnded = true;
    else if (arg === "--no-tools") mayUseTools = false;
    else if (arg === "--background") background = ++at < args.length ? parseBackground(args[at]!) : "";
    else if (arg.startsWith("--background=")) background = parseBackground(arg.slice("--background=".length));
    else if (arg === "-s") size = ++at < args.length ? parsePictureSize(args[at]!) : 0;
    else if (arg.startsWith("-s")) size = parsePictureSize(arg.slice(2));
    else if (arg === "--version" || arg === "-V") {
      console.log(manifest.version);
      return 0;
    } else if (arg === "--help" || arg === "-h") {
      console.log(
        `${USAGE}\nWrites the icon of the Nintendo DS ROM IN to OUT as a PNG of N by N pixels (32 by default).`,
      );
      return 0;
    } else return wrongUsage(`unknown option ${printableBytes(Buffer.from(arg))}`);
    if (size === 0) return wrongUsage(SIZE_RULE);
    if (background === "") return wrongUsage(BACKGROUND_RULE);
  }
  // PCManFM does not quote the output, so a space in it arrives as a surplus argument.
  if (files.length !== 2) return wrongUsage(`expected 2 files, got ${files.length}`);
  return thumbnail(files[0]!, files[1]!, size, background, mayUseTools);
}

process.exit(main(process.argv.slice(2)));
