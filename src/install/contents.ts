/** What an install consists of. It reads its sources and writes nothing. */
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { shellQuote } from "../system/programs.ts";
import { fillTemplate } from "../system/template.ts";
import { type Asset, ASSETS, findAsset, IS_STANDALONE, nativeForThisMachine, readAsset } from "./assets.ts";
import { belongsToNpm } from "./installs.ts";
import type { PlannedFile } from "./put-file.ts";
import { placesIn, type Target } from "./target.ts";

/** All but the entry, which goes in only once its program has been seen to work. */
export function filesToInstall(target: Target): PlannedFile[] {
  const places = placesIn(target);
  const native = nativeForThisMachine();
  const files = commandFiles(target);
  if (native) {
    files.push({ path: places.native, content: native, executable: true });
    files.push({ path: places.nativeManual, content: readAsset(ASSETS.nativeManual) });
  }
  for (const name of ["mimePackage", "manual", "bash", "zsh", "fish"] as const) {
    files.push({ path: places[name], content: readAsset(ASSETS[name]) });
  }
  files.push({ path: places.notices, content: licenceNotices() });
  return files.filter(({ path }) => !belongsToNpm(target.destdir + path));
}

function commandFiles(target: Target): PlannedFile[] {
  const { command, lib } = placesIn(target);
  if (IS_STANDALONE) return [{ path: command, content: readFileSync(process.execPath), executable: true }];
  return commandOnNode(command, lib, process.execPath, statSync(process.execPath).uid);
}

function licenceNotices(): string {
  const assets: Asset[] = [ASSETS.notices, ASSETS.nativeNotices];
  if (IS_STANDALONE) assets.push(ASSETS.nodeNotices);
  return assets
    .map(findAsset)
    .filter((notice) => notice !== null)
    .join("\n");
}

/** A copy of the package in `lib`, so that nothing installed depends on where it came from, and a launcher for it. */
export function commandOnNode(command: string, lib: string, node: string, nodeOwner: number): PlannedFile[] {
  const copies: PlannedFile[] = [];
  for (const asset of Object.values(ASSETS)) {
    const content = findAsset(asset);
    // Node's notices go only with the standalone executable, which has Node in it.
    if (content && asset !== ASSETS.nodeNotices) copies.push({ path: join(lib, asset), content });
  }
  const launcher = fillTemplate(readAsset(ASSETS.launcher).toString(), {
    NODE: shellQuote(node),
    OWNER: String(nodeOwner),
    BUNDLE: shellQuote(join(lib, ASSETS.bundle)),
  });
  return [...copies, { path: command, content: launcher, executable: true }];
}
