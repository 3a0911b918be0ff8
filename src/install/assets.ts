/** The files that come with the program: beside it, or inside the standalone executable. */
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { ELF_HEADER_SIZE, isForSameMachine } from "../system/elf.ts";
import { onFile } from "../system/failure.ts";
import { readSmallFile } from "../system/small-file.ts";

/** By their paths from the top of the package. */
export const ASSETS = {
  bundle: "dist/nds-thumb.cjs",
  largerCommands: "dist/larger-commands.cjs",
  native: "dist/nds-thumbnailer",
  gjsScript: "dist/inline/gjs.js",
  nodeScript: "dist/inline/node.js",
  mimePackage: "data/nds-thumb.xml",
  launcher: "data/launcher.sh",
  remover: "data/remove.sh",
  sample: "data/sample.nds",
  manual: "dist/nds-thumb.1",
  nativeManual: "data/nds-thumbnailer.1",
  bash: "dist/completions/nds-thumb.bash",
  zsh: "dist/completions/_nds-thumb",
  fish: "dist/completions/nds-thumb.fish",
  notices: "dist/notices/cli.txt",
  nativeNotices: "dist/notices/native.txt",
  nodeNotices: "dist/notices/node.txt",
} as const;

export type Asset = (typeof ASSETS)[keyof typeof ASSETS];

// Node 20 may lack both the function and the module; the standalone executable's Node has them.
const sea = process.getBuiltinModule?.("node:sea") as typeof import("node:sea") | undefined;
export const IS_STANDALONE = sea?.isSea() ?? false;

/** The program is one folder down from here, in `bin` or in `dist`. */
function packageRoot(): string {
  return join(realpathSync(process.argv[1]!), "../..");
}

/** For those that a build may lack: the native program and the notices of executables. */
export function findAsset(asset: Asset): Buffer | null {
  if (!IS_STANDALONE) return existsSync(join(packageRoot(), asset)) ? readAsset(asset) : null;
  try {
    return readAsset(asset);
  } catch {
    return null;
  }
}

export function readAsset(asset: Asset): Buffer {
  if (IS_STANDALONE) return Buffer.from(sea!.getAsset(asset));
  const path = join(packageRoot(), asset);
  return onFile(path, () => readFileSync(path));
}

/** The npm package carries one native program, which is no use on another processor. */
export function nativeForThisMachine(): Buffer | null {
  const native = findAsset(ASSETS.native);
  const own = readSmallFile(process.execPath, ELF_HEADER_SIZE);
  return native && own && isForSameMachine(native, own) ? native : null;
}

/** The words that run this very program again. */
export function ownCommand(): string[] {
  return IS_STANDALONE ? [process.execPath] : [process.execPath, join(packageRoot(), ASSETS.bundle)];
}

/** The folder that holds this program's files; for the standalone executable, that one file. */
export function ownPlace(): string {
  return IS_STANDALONE ? process.execPath : packageRoot();
}
