/** Which of an archive's entries to try, and in what order, in memory that does not grow with their number. */
import type { Source } from "../../bytes/source.ts";
import { BANNER } from "../../rom/layout.ts";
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
  private namedCount = 0;
  private otherCount = 0;
  private namedSoFar: Candidate[] = [];
  /** The largest first, and among equals the earliest. */
  private readonly largestOthers: Candidate[] = [];

  add(entry: ArchiveEntry): void {
    this.count++;
    checkEntryCount(this.count);
    if (entry.encrypted) this.hasEncrypted = true;
    const path = `/${entry.name}`;
    if (isMacOsExtra(path)) return;
    if (!this.hasArchive) this.hasArchive = hasArchiveName(path);
    const isTooSmall = entry.size < BANNER.title.offset;
    if (isTooSmall && !hasRomOnlyName(path)) return;
    if (entry.name === "" || hasRomName(path)) this.addNamed(entry, path);
    else if (!entry.encrypted) this.addOther(entry, path);
  }

  /** Whether some entries that might be a ROM are left out of `named` or `guesses`. */
  isOverLimit(): boolean {
    return this.namedCount > MAX_NAMED || this.otherCount > MAX_GUESSES;
  }

  /** Those that are named like ROMs. */
  named(): Candidate[] {
    return this.namedSoFar.slice().sort(nearestTheTop).slice(0, MAX_NAMED);
  }

  /** A ROM under any other name is likely among the largest entries. */
  guesses(): Candidate[] {
    return this.largestOthers.slice().sort(nearestTheTop);
  }

  private addNamed(entry: ArchiveEntry, path: string): void {
    this.namedCount++;
    this.namedSoFar.push({ entry, depth: depthOf(path), index: this.count });
    if (this.namedSoFar.length > 2 * MAX_NAMED) this.namedSoFar = this.named();
  }

  /** Most entries of an ordinary archive are too small for the list, and cost one comparison. */
  private addOther(entry: ArchiveEntry, path: string): void {
    this.otherCount++;
    const largest = this.largestOthers;
    if (largest.length === MAX_GUESSES) {
      if (entry.size <= largest[MAX_GUESSES - 1]!.entry.size) return;
      largest.pop();
    }
    const candidate: Candidate = { entry, depth: depthOf(path), index: this.count };
    let at = largest.length;
    largest.push(candidate);
    for (; at > 0 && largest[at - 1]!.entry.size < entry.size; at--) largest[at] = largest[at - 1]!;
    largest[at] = candidate;
  }
}

/** macOS keeps each file's extra data in an entry of its own, under the file's name. */
function isMacOsExtra(path: string): boolean {
  return path.includes("/__MACOSX/") || path.includes("/._");
}

function depthOf(path: string): number {
  const depth = path.split("/").length;
  return path.startsWith("/./") ? depth - 1 : depth;
}

function nearestTheTop(one: Candidate, other: Candidate): number {
  if (one.depth !== other.depth) return one.depth - other.depth;
  return one.index - other.index;
}
