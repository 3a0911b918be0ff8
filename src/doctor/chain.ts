/** Follows the chain that a file manager follows, link by link. It changes nothing. */
import type { Env } from "../system/names.ts";
import { ASSETS, readAsset, typedCommand } from "../install/assets.ts";
import { CACHE_SIZES, type FileManager } from "../freedesktop/choices.ts";
import { entriesFor, isOurs } from "../freedesktop/entry.ts";
import { ROM_TYPES } from "../freedesktop/mime.ts";
import { identify, lookUp, sizeFolder } from "../freedesktop/thumbnail-cache.ts";
import { withSampleFile } from "../file-managers/trial.ts";
import { thumbnailRoot } from "../freedesktop/xdg.ts";
import { checkFailures, checkIcon, checkType, needsCache, typeOf } from "./file.ts";
import { type Finding, note, type Patient } from "./finding.ts";
import { checkDolphin, checkLocation, checkNemoLimit, checkPreviews } from "./settings.ts";
import { checkEntry, checkProgram, checkSandbox } from "./thumbnailer.ts";

export type Link = readonly [name: string, finding: Finding];

export function* examine(named: string | null, manager: FileManager | null, env: Env): Generator<Link> {
  const icon = checkIcon(named, env);
  yield ["icon", icon];

  // No command gives a file an icon, so for one that has none the sample stands in.
  const rom = icon.state === "ok" ? named : null;
  const folders = CACHE_SIZES.map((size) => sizeFolder(thumbnailRoot(env), size));
  const original = rom === null ? null : identify(rom);
  const cached = original !== null && folders.some((folder) => lookUp(folder, original).current);
  const patient: Patient = { env, manager, rom, cached, self: typedCommand(env) };
  const sample = readAsset(ASSETS.sample);

  const found = rom ? typeOf(rom, env) : withSampleFile(sample, (path) => typeOf(path, env));
  yield ["type", checkType(found, patient)];

  const type = found && ROM_TYPES.includes(found) ? found : ROM_TYPES[0]!;
  const fromCacheAlone = needsCache(found, patient);
  for (const [name, finding] of thumbnailerLinks(type, sample, patient)) {
    yield [name, fromCacheAlone && finding.state === "broken" ? note(finding.text, finding.mend) : finding];
  }

  yield ["failures", checkFailures(patient)];
  yield ["previews", checkPreviews(type, patient)];
  if (manager === "nemo") yield ["size", checkNemoLimit(patient)];
  if (rom) yield ["location", checkLocation(rom, patient)];
  if (manager === "dolphin") yield ["version", checkDolphin(patient)];
}

function* thumbnailerLinks(type: string, sample: Uint8Array, patient: Patient): Generator<Link> {
  const entries = entriesFor(type, patient.manager, patient.env);
  yield ["entry", checkEntry(entries, patient)];
  const ours = entries.find(isOurs);
  if (!ours) return;
  const program = checkProgram(ours, sample, patient);
  yield ["program", program];
  if (program.state === "ok") yield ["sandbox", checkSandbox(ours, sample, patient)];
}
