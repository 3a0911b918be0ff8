/** What an install consists of. It reads its sources and writes nothing. */
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { readSmallFile } from "../system/small-file.ts";
import { shellQuote } from "../system/programs.ts";
import { fillTemplate } from "../system/template.ts";
import { ASSETS, findAsset, IS_STANDALONE, readAsset } from "./assets.ts";
import { belongsToNpm } from "./installs.ts";
import type { PlannedFile } from "./put-file.ts";
import { placesIn, type Target } from "./target.ts";

/** All but the entry, which goes in only once its program has been seen to work. */
export function filesToInstall(target: Target): PlannedFile[] {
  const places = placesIn(target);
  const native = nativeForThisMachine();
  const notices = [ASSETS.notices, ASSETS.nativeNotices, ...(IS_STANDALONE ? [ASSETS.nodeNotices] : [])];
  const files: PlannedFile[] = [
    ...(IS_STANDALONE
      ? [{ path: places.command, content: readFileSync(process.execPath), executable: true }]
      : commandOnNode(places.command, places.lib, process.execPath, statSync(process.execPath).uid)),
    ...(native ? [{ path: places.native, content: native, executable: true }] : []),
    ...(native ? [{ path: places.nativeManual, content: readAsset(ASSETS.nativeManual) }] : []),
    ...(["mimePackage", "manual", "bash", "zsh", "fish"] as const).map((name) => ({
      path: places[name],
      content: readAsset(ASSETS[name]),
    })),
    { path: places.notices, content: notices.flatMap((asset) => findAsset(asset) ?? []).join("\n") },
  ];
  return files.filter(({ path }) => !belongsToNpm(target.destdir + path));
}

/** The npm package carries one native program, which is no use on another processor. */
function nativeForThisMachine(): Buffer | null {
  // An ELF file starts with its magic, word size and byte order, and has its processor at 0x12.
  const identity = (elf: Buffer | null): string => `${elf?.toString("hex", 0, 6)} ${elf?.toString("hex", 0x12, 0x14)}`;
  const native = findAsset(ASSETS.native);
  return identity(native) === identity(readSmallFile(process.execPath, 0x14)) ? native : null;
}

/** A copy of the package in `lib`, so that nothing installed depends on where it came from, and a launcher for it. */
export function commandOnNode(command: string, lib: string, node: string, nodeOwner: number): PlannedFile[] {
  const copies = Object.values(ASSETS).flatMap((asset) => {
    const content = asset === ASSETS.nodeNotices ? null : findAsset(asset);
    return content ? [{ path: join(lib, asset), content }] : [];
  });
  const launcher = fillTemplate(readAsset(ASSETS.launcher).toString(), {
    NODE: shellQuote(node),
    OWNER: String(nodeOwner),
    BUNDLE: shellQuote(join(lib, ASSETS.bundle)),
  });
  return [...copies, { path: command, content: launcher, executable: true }];
}
