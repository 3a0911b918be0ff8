/** Choosing the ROM among an archive's entries, whatever the format: the first candidate that has an icon. */
import type { Source } from "../../bytes/source.ts";
import { type ErrorCode, NdsThumbError } from "../../errors.ts";
import { parseBanner } from "../../rom/banner.ts";
import { ciaContentOffset } from "../../rom/cia.ts";
import { startsAsRom } from "../../rom/detect-header.ts";
import { FILE_START_SIZE } from "../../rom/layout.ts";
import { findRom, type RomBytes } from "../../rom/locate.ts";
import { hasRomName, hasRomOnlyName } from "../rom-names.ts";
import { type Candidate, type ArchiveEntry, MAX_VERIFIED, CandidateList } from "./candidates.ts";
import { encrypted, holdsNoRom, ListedArchiveError, nested, searchCutShort, tooLarge } from "./errors.ts";
import { formatOf } from "./formats.ts";
import { isSuspect } from "./suspects.ts";

/** A file's ROM, which may still lack an icon. */
export interface FoundRom {
  readonly rom: RomBytes;
  /** Its name in an archive. */
  readonly entry: string | null;
  readonly isOneOfSeveral: boolean;
  /** Whether it comes from a zip that has no index yet. */
  readonly isUnfinished?: boolean;
  /** Whether it would take the place of an entry that seems to be a damaged game. */
  readonly replacesSuspect?: boolean;
}

/** No real ROM passes 4 GiB. */
export const MAX_UNPACKED = 8 * 1024 ** 3;
/** How much to unpack in all, only to reach entries that are not named like ROMs. */
const MAX_SKIPPED_FOR_GUESSES = 128 * 1024 ** 2;

/** The ROM in a format that packs one file and no list, such as gzip. */
export function pickFromStream(source: Source, verify: () => void): FoundRom {
  const list = new CandidateList();
  list.add({ name: "", size: Infinity, bytesBefore: 0, encrypted: false, open: () => source, verify });
  return pickRom(list);
}

export function pickRom(list: CandidateList): FoundRom {
  const search = new Search();
  const named = list.named();
  try {
    return pickFrom(named, list, search);
  } catch (error) {
    if (!(error instanceof NdsThumbError) || error.code === "io") throw error;
    // A nameless stream has no list to tell what it holds.
    const isStream = named.length > 0 && named[0]!.entry.name === "";
    if (isStream && !search.metRom) throw error;
    throw new ListedArchiveError(error, named.length > 0 || search.metRom);
  }
}

function pickFrom(named: readonly Candidate[], list: CandidateList, search: Search): FoundRom {
  const byName = pickNamed(named, search);
  if (byName !== null) return byName;
  if (search.failure !== null) throw search.failure;

  const byGuess = pickGuessed(list.guesses(), search);
  if (byGuess !== null) return byGuess;
  if (search.withoutIcon !== null) return search.withoutIcon;
  throw whyNoRom(list, search);
}

function pickNamed(named: readonly Candidate[], search: Search): FoundRom | null {
  for (let at = 0; at < named.length; at++) {
    const candidate = named[at]!;
    // A helper in a subfolder must not stand in for a game that cannot be unpacked.
    if (search.failure !== null && candidate.depth > named[at - 1]!.depth) return null;
    const rom = search.attempt(candidate, true);
    if (rom !== null) return search.found(rom, candidate, hasRom(named.slice(at + 1)));
  }
  return null;
}

/** It goes on after the first ROM, only to learn whether there is another. */
function pickGuessed(guesses: readonly Candidate[], search: Search): FoundRom | null {
  let first: FoundRom | null = null;
  let skipped = 0;
  for (let at = 0; at < guesses.length; at++) {
    const candidate = guesses[at]!;
    const { entry } = candidate;
    if (skipped + entry.bytesBefore > MAX_SKIPPED_FOR_GUESSES) {
      search.leftOutDistantEntry = true;
      continue;
    }
    skipped += entry.bytesBefore;
    const rom = search.attempt(candidate, false);
    if (rom === null) continue;
    if (first !== null) return { ...first, isOneOfSeveral: true };
    first = search.found(rom, candidate, false);
  }
  return first;
}

function whyNoRom(list: CandidateList, search: Search): NdsThumbError {
  if (search.failure !== null) return search.failure;
  if (search.otherKind !== null) return search.otherKind;
  if (list.hasEncrypted) return encrypted();
  if (list.isOverLimit()) return searchCutShort("entries");
  if (search.leftOutDistantEntry) return searchCutShort("bytes to unpack");
  if (list.hasArchive || search.metArchive) return nested();
  return holdsNoRom();
}

function hasRom(candidates: readonly Candidate[]): boolean {
  return candidates.some((candidate) => isRom(candidate.entry));
}

/** By its first bytes where they are quick to reach, else by its name. */
function isRom(entry: ArchiveEntry): boolean {
  if (entry.encrypted || entry.bytesBefore > MAX_VERIFIED) return hasRomOnlyName(entry.name);
  try {
    const source = entry.open();
    const start = source.read(0, FILE_START_SIZE);
    return startsAsRom(start) || ciaContentOffset(source, start) >= 0;
  } catch (error) {
    if (error instanceof NdsThumbError) return hasRomOnlyName(entry.name);
    throw error;
  }
}

/** Tries entries, and remembers the first failure of each kind. */
class Search {
  withoutIcon: FoundRom | null = null;
  /** An entry could not be unpacked. */
  failure: NdsThumbError | null = null;
  /** An entry is something that we can name but not read. */
  otherKind: NdsThumbError | null = null;
  metArchive = false;
  metRom = false;
  /** An entry was not tried, because too much lies before it. */
  leftOutDistantEntry = false;
  /** The depth of the suspect that is nearest the top. */
  private suspectDepth = Infinity;
  private unpacked = 0;
  private verified = 0;
  private lastStart: Uint8Array = new Uint8Array(0);

  /** The entry's ROM, if it has an icon. */
  attempt(candidate: Candidate, isNamed: boolean): RomBytes | null {
    try {
      return this.read(candidate, isNamed);
    } catch (error) {
      if (startsAsRom(this.lastStart)) this.metRom = true;
      if (!(error instanceof NdsThumbError) || error.code === "too-large" || error.code === "io") throw error;
      // Another reader may get at this one, and then no later entry is the right one.
      if (isNamed && error.code === "unsupported-archive") throw error;
      if (error.code.endsWith("-archive")) this.failure = this.failure ?? error;
      else this.otherKind = this.otherKind ?? error;
      this.noteIfSuspect(candidate, error.code);
      return null;
    }
  }

  found(rom: RomBytes, { entry, depth }: Candidate, isOneOfSeveral: boolean): FoundRom {
    // At a suspect's own depth, an entry that is named like a ROM counts as another game, and any other as a helper.
    const replacesSuspect = hasRomName(entry.name) ? depth > this.suspectDepth : depth >= this.suspectDepth;
    return { rom, entry: entry.name === "" ? null : entry.name, isOneOfSeveral, replacesSuspect };
  }

  private noteIfSuspect({ entry, depth }: Candidate, cause: ErrorCode): void {
    if (isSuspect(entry, cause)) this.suspectDepth = Math.min(this.suspectDepth, depth);
  }

  private read(candidate: Candidate, isNamed: boolean): RomBytes | null {
    const { entry } = candidate;
    if (entry.encrypted) throw encrypted();
    if (isNamed && entry.size > MAX_UNPACKED && entry.size !== Infinity) throw tooLarge("8 GiB unpacked");
    const source = this.limited(entry);
    const start = source.read(0, FILE_START_SIZE);
    if (formatOf(start) !== null) {
      this.metArchive = true;
      this.noteIfSuspect(candidate, "not-a-rom");
      return null;
    }
    this.lastStart = start;
    const rom = findRom(source, start, isNamed && hasRomOnlyName(entry.name) ? "named-entry" : "other-entry");
    if (rom === null) {
      // An entry that is named like a ROM, and is none, may have been unpacked wrongly.
      if (isNamed && entry.name !== "") this.verifyWithinLimit(entry);
      this.noteIfSuspect(candidate, "not-a-rom");
      return null;
    }
    const state = stateOfIcon(rom);
    // Where a ROM looks damaged, the archive's own checksum is checked first.
    if (state === "damaged") entry.verify();
    if (state === "sound" || state === "damaged") return rom;
    this.verifyWithinLimit(entry);
    this.noteIfSuspect(candidate, state);
    this.withoutIcon = this.withoutIcon ?? this.found(rom, candidate, false);
    return null;
  }

  /** For entries that give no icon. An archive may have hundreds, so they share one limit. */
  private verifyWithinLimit(entry: ArchiveEntry): void {
    if (this.verified >= MAX_VERIFIED) return;
    // `verify` does not unpack a larger entry.
    if (entry.size <= MAX_VERIFIED) this.verified += entry.size;
    entry.verify();
  }

  /** Counts each read against the limit before it unpacks anything, so that a zip bomb is refused at once. */
  private limited(entry: ArchiveEntry): Source {
    const source = entry.open();
    const before = this.unpacked + entry.bytesBefore;
    const read = (offset: number, length: number): Uint8Array => {
      if (offset >= entry.size) return new Uint8Array(0);
      this.unpacked = Math.max(this.unpacked, before + Math.min(offset + length, entry.size));
      if (this.unpacked > MAX_UNPACKED) throw tooLarge("8 GiB unpacked");
      return source.read(offset, Math.min(length, entry.size - offset));
    };
    return { read, size: () => entry.size };
  }
}

/** An error's code if there is no icon. */
function stateOfIcon(rom: RomBytes): "sound" | "damaged" | ErrorCode {
  try {
    return parseBanner(rom).warnings.length === 0 ? "sound" : "damaged";
  } catch (error) {
    if (error instanceof NdsThumbError) return error.code;
    throw error;
  }
}
