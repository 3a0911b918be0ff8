/** What an install consists of. It reads its sources and writes nothing. */
import { readFileSync, readlinkSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { readSmallFile } from "../system/small-file.ts";
import { orNull } from "../system/failure.ts";
import { shellQuote } from "../system/programs.ts";
import { fillTemplate } from "../system/template.ts";
import { ASSETS, findAsset, IS_STANDALONE, readAsset } from "./assets.ts";
import { formatEntry } from "../freedesktop/entry.ts";
import { sandboxSees } from "../file-managers/trial.ts";
import { placesIn, type Target } from "./target.ts";

export interface PlannedFile {
  readonly path: string;
  readonly content: Uint8Array | string;
  readonly executable?: boolean;
}

/** The program that file managers will run: the best that this build has. */
export interface Thumbnailer {
  readonly kind: "native" | "standalone" | "node";
  /** The words before `-s N IN OUT`. */
  readonly command: readonly string[];
  /** The first of those that Nautilus's sandbox cannot see. */
  readonly hidden: string | null;
}

export interface Plan {
  readonly target: Target;
  readonly thumbnailer: Thumbnailer;
  readonly files: readonly PlannedFile[];
  /** Apart from the rest, because it goes in only once its program has been seen to work. */
  readonly entry: PlannedFile | null;
  readonly sample: Uint8Array;
}

/** `sandboxed`: leave the entry out if the sandbox cannot run it, where it would only hide one that works. */
export function planInstall(target: Target, sandboxed: boolean): Plan {
  const places = placesIn(target);
  const native = nativeForThisMachine();
  const thumbnailer = chooseThumbnailer(target, native !== null);
  const notices = [ASSETS.notices, ASSETS.nativeNotices, ...(IS_STANDALONE ? [ASSETS.nodeNotices] : [])];
  const files: PlannedFile[] = [
    ...(IS_STANDALONE ? [{ path: places.command, content: readFileSync(process.execPath), executable: true }] : []),
    ...(IS_STANDALONE ? [] : commandOnNode(target)),
    ...(native ? [{ path: places.native, content: native, executable: true }] : []),
    ...(native ? [{ path: places.nativeManual, content: readAsset(ASSETS.nativeManual) }] : []),
    ...(["mimePackage", "manual", "bash", "zsh", "fish"] as const).map((name) => ({
      path: places[name],
      content: readAsset(ASSETS[name]),
    })),
    { path: places.notices, content: notices.flatMap((asset) => findAsset(asset) ?? []).join("\n") },
  ];
  const entry = { path: places.entry, content: formatEntry(readAsset(ASSETS.entry).toString(), thumbnailer.command) };
  return {
    target,
    thumbnailer,
    files: files.filter(({ path }) => !belongsToNpm(target.destdir + path)),
    entry: sandboxed && thumbnailer.hidden ? null : entry,
    sample: readAsset(ASSETS.sample),
  };
}

/** The npm package carries one native program, which is no use on another processor. */
function nativeForThisMachine(): Buffer | null {
  // An ELF file starts with its magic, word size and byte order, and has its processor at 0x12.
  const identity = (elf: Buffer | null): string => `${elf?.toString("hex", 0, 6)} ${elf?.toString("hex", 0x12, 0x14)}`;
  const native = findAsset(ASSETS.native);
  return identity(native) === identity(readSmallFile(process.execPath, 0x14)) ? native : null;
}

function chooseThumbnailer(target: Target, hasNative: boolean): Thumbnailer {
  const places = placesIn(target);
  const kind = hasNative ? "native" : IS_STANDALONE ? "standalone" : "node";
  const command = {
    native: [places.native],
    standalone: [places.command],
    node: [process.execPath, join(places.lib, ASSETS.bundle)],
  }[kind];
  // By the folder: a link that stands in the program's place now is about to be replaced.
  return { kind, command, hidden: command.find((path) => !sandboxSees(dirname(path))) ?? null };
}

/** A copy of the package, so that nothing installed depends on where it came from, and a launcher for it. */
function commandOnNode(target: Target): PlannedFile[] {
  const { lib, command } = placesIn(target);
  const copies = Object.values(ASSETS).flatMap((asset) => {
    const content = asset === ASSETS.nodeNotices ? null : findAsset(asset);
    return content ? [{ path: join(lib, asset), content }] : [];
  });
  const launcher = fillTemplate(readAsset(ASSETS.launcher).toString(), {
    NODE: shellQuote(process.execPath),
    OWNER: String(statSync(process.execPath).uid),
    BUNDLE: shellQuote(join(lib, ASSETS.bundle)),
  });
  return [...copies, { path: command, content: launcher, executable: true }];
}

/** `npm install -g` may have put its links in the same prefix, and it expects to find them again. */
function belongsToNpm(path: string): boolean {
  return orNull(() => readlinkSync(path))?.includes("node_modules/nds-thumb/") ?? false;
}
