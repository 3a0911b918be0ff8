/** Which of an archive's entries to try, and in what order, in memory that does not grow with their number. */
import { BANNER } from "../../rom/layout.ts";
import type { Source } from "../../rom/source.ts";
import { hasArchiveName, hasRomName, hasRomOnlyName } from "../rom-names.ts";
import { tooLarge } from "./errors.ts";

export interface ArchiveEntry {
  /** Empty where the archive is one nameless stream. */
  readonly name: string;
  readonly size: number;
  /** What has to be unpacked before this entry begins. */
  readonly bytesBefore: number;
  readonly encrypted: boolean;
  readonly open: () => Source;
  /** Throws if the archive's own checksum finds the entry damaged. It need not look at a large one. */
  readonly verify: () => void;
}

export interface Candidate {
  readonly entry: ArchiveEntry;
  readonly depth: number;
  readonly index: number;
}

/** How much `verify` may unpack. */
export const MAX_VERIFIED = 8 * 1024 * 1024;
/** No real collection has 10,000 games. */
const MAX_ENTRIES = 100_000;
const MAX_NAMED = 256;
const MAX_GUESSES = 32;

export function checkEntryCount(count: number): void {
  if (count > MAX_ENTRIES) throw tooLarge("100,000 entries");
}

export class CandidateList {
  hasEncrypted = false;
  hasArchive = false;
  private count = 0;
  private namedSoFar: Candidate[] = [];
  private othersSoFar: Candidate[] = [];

  add(entry: ArchiveEntry): void {
    checkEntryCount(++this.count);
    if (entry.encrypted) this.hasEncrypted = true;
    const path = `/${entry.name}`;
    if (path.includes("/__MACOSX/") || path.includes("/._")) return;
    if (!this.hasArchive) this.hasArchive = hasArchiveName(path);
    if (entry.size < BANNER.title.offset && !hasRomOnlyName(path)) return;
    const isNamed = entry.name === "" || hasRomName(path);
    if (!isNamed && entry.encrypted) return;

    const depth = path.split("/").length - (path.startsWith("/./") ? 1 : 0);
    if (isNamed) this.namedSoFar.push({ entry, depth, index: this.count });
    else this.othersSoFar.push({ entry, depth, index: this.count });
    if (this.namedSoFar.length > 2 * MAX_NAMED) this.namedSoFar = this.named();
    if (this.othersSoFar.length > 2 * MAX_NAMED) this.othersSoFar = this.guesses();
  }

  /** Those that are named like ROMs. */
  named(): Candidate[] {
    return this.namedSoFar.slice().sort(nearestTheTop).slice(0, MAX_NAMED);
  }

  /** A ROM under any other name is likely among the largest entries. */
  guesses(): Candidate[] {
    const largest = this.othersSoFar
      .slice()
      .sort((one, other) => other.entry.size - one.entry.size || one.index - other.index);
    return largest.slice(0, MAX_GUESSES).sort(nearestTheTop);
  }
}

function nearestTheTop(one: Candidate, other: Candidate): number {
  return one.depth - other.depth || one.index - other.index;
}
