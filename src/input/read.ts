/** The reader on Node: for a path, an open file, a pipe or bytes. */
import { spawnSync } from "node:child_process";
import { closeSync, fstatSync } from "node:fs";
import { bytesSource } from "../bytes/source.ts";
import { NdsThumbError } from "../errors.ts";
import { parseBanner } from "../rom/banner.ts";
import type { Icon } from "../rom/icon.ts";
import { parseRom, type Rom } from "../rom/rom.ts";
import { orNull } from "../system/failure.ts";
import { fileSource, openFile } from "../system/file.ts";
import { type Env, toBytes, toPath } from "../system/names.ts";
import type { FoundRom } from "./archive/pick-rom.ts";
import { MAX_LISTING, readWithTools, type Shell } from "./archive/tools.ts";
import { archiveWarnings, findInFile, noTools } from "./find-rom.ts";
import { withNamelessFile } from "./nameless-file.ts";
import { type Input, pipeInput } from "./pipe.ts";

/** Where to look for 7-Zip and bsdtar, or null to start no program. */
export type ToolEnv = Env | null;

const STDIN = 0;

/** Reads what a command line names: a path, a `file://` URI or `-`. */
export function findInInput(input: string, env: ToolEnv): FoundRom {
  if (input !== "-") return findInPath(toPath(input), env);
  const stats = fstatSync(STDIN);
  if (stats.isFile()) return findInOpenFile(STDIN, env);
  if (stats.isFIFO() || stats.isSocket()) return withNamelessFile((copy) => find(pipeInput(STDIN, copy), env));
  throw new NdsThumbError("io", "is neither a file nor a pipe");
}

export function findInPath(path: string, env: ToolEnv): FoundRom {
  const fd = openFile(toBytes(path));
  try {
    return findInOpenFile(fd, env);
  } finally {
    closeSync(fd);
  }
}

function findInOpenFile(fd: number, env: ToolEnv): FoundRom {
  return find({ source: fileSource(fd), fd: () => fd }, env);
}

export function findInBytes(bytes: Uint8Array, env: ToolEnv): FoundRom {
  return withNamelessFile((copy) => {
    let isCopied = false;
    function fd(): number {
      if (!isCopied) copy.append(bytes);
      isCopied = true;
      return copy.fd();
    }
    return find({ source: bytesSource(bytes), fd }, env);
  });
}

/** Null for a file that gives none, whatever the cause. */
export function iconOf(path: string, env: ToolEnv): Icon | null {
  return orNull(() => parseBanner(findInPath(path, env).rom).icon);
}

/** Throws if the ROM has no icon. */
export function toRom(found: FoundRom): Rom {
  const rom = parseRom(found.rom);
  return { ...rom, archiveEntry: found.entry, warnings: [...archiveWarnings(found), ...rom.warnings] };
}

function find(input: Input, env: ToolEnv): FoundRom {
  if (env === null) return findInFile(input.source, noTools);
  const shell: Shell = (script, program) => {
    const run = spawnSync("/bin/sh", ["-c", script, "sh", program, "/dev/fd/3"], {
      stdio: ["ignore", "pipe", "pipe", input.fd()],
      env: { PATH: env.PATH },
      encoding: "utf8",
      maxBuffer: 2 * MAX_LISTING,
    });
    if (run.error) throw run.error;
    if (run.signal) throw new NdsThumbError("io", `unpacking was ended by ${run.signal}`);
    return run;
  };
  return findInFile(input.source, (format) => readWithTools(input.source, format, env.PATH, shell));
}
