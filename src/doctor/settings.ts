/** The links that a file manager's own settings can break. */
import type { FileManager, Settings } from "../file-managers/profile.ts";
import type { Env } from "../system/names.ts";
import { broken, type Finding, note, ok } from "./problem.ts";

const MIB = 1024 ** 2;
const LARGEST_CARTRIDGE = 512 * MIB;

export function checkSupport(manager: FileManager, env: Env): Finding {
  const lack = manager.lacks(env);
  return lack ? broken(lack.text, lack.fix) : ok(`nothing is known to keep ${manager.name} from running entries`);
}

export function checkPreviews({ name }: FileManager, { off }: Settings): Finding {
  if (off === "unreadable") return note(`not checked: ${name}'s settings cannot be read`);
  return off ? broken(`${off.text} in ${name}`, off.fix) : ok(`previews are on in ${name}`);
}

/** With no file, it goes by the largest cartridge. */
export function checkSize(
  { name }: FileManager,
  { sizeLimit }: Settings,
  file: { size: number; isCached: boolean } | null,
): Finding {
  if (!sizeLimit) return ok(`${name} has no size limit for it`);
  const rule = `${name} skips files over ${Number((sizeLimit.bytes / MIB).toFixed(2))} MiB`;
  if ((file?.size ?? LARGEST_CARTRIDGE) <= sizeLimit.bytes) return ok(`${rule}, which is enough`);
  return file?.isCached && sizeLimit.sparesCached
    ? ok(`${rule}, but the cache has this one's thumbnail`)
    : broken(rule, sizeLimit.lift);
}

export function checkLocation({ name, remoteMounts }: FileManager, { remote }: Settings, mountType: string): Finding {
  if (!remoteMounts.includes(mountType)) return ok(`${name} counts it as a local file`);
  const where = `on a network share (${mountType})`;
  return remote ? broken(`${where}, and ${remote.text}`, remote.fix) : ok(`${where}, and previews are on for those`);
}
