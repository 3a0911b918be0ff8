/** Choosing the ROM among an archive's entries, whatever the format. */
import { NdsThumbError } from "../../errors.ts";
import { BANNER } from "../../rom/layout.ts";
import type { Rom } from "../../rom/rom.ts";
import { asFailure } from "../../system/failure.ts";
import { printable } from "../../system/names.ts";
import { hasRomName } from "../rom-names.ts";
import { readSource, type Source, SUSPICION_LIMIT } from "../stream.ts";

export interface Entry {
  readonly name: string;
  readonly size: number;
  /** What a solid archive has to unpack before this entry begins. */
  readonly lead: number;
  readonly encrypted: boolean;
  open(): Promise<Source>;
}

/** No real ROM passes 4 GiB, and no real collection has 10,000 games. */
const MAX_UNPACKED = 8 * 1024 ** 3;
const MAX_ENTRIES = 100_000;
const MAX_NAMED_TRIED = 256;
const MAX_GUESSES = 32;

export function checkEntryCount(count: number): void {
  if (count > MAX_ENTRIES) throw new NdsThumbError("too-large", "the archive has more than 100,000 entries");
}

export function damaged(detail: string): NdsThumbError {
  return new NdsThumbError("damaged-archive", `the archive is damaged: ${printable(detail)}`);
}

export function encrypted(): NdsThumbError {
  return new NdsThumbError("encrypted-archive", "the archive is encrypted");
}

export function holdsNoRom(): NdsThumbError {
  return new NdsThumbError("no-rom-in-archive", "the archive holds no Nintendo DS ROM");
}

function tooLarge(): NdsThumbError {
  return new NdsThumbError("too-large", "the archive is over the limit of 8 GiB unpacked");
}

/** Reads a packed ROM and closes it. Where a ROM looks damaged, the archive's own checksum gets the first word. */
export async function readPacked(source: Source, expected: boolean): Promise<Rom | null> {
  let sound = false;
  try {
    const rom = await readSource(source, expected);
    sound = rom.warnings.length === 0;
    return rom;
  } catch (error) {
    const { code } = asFailure(error);
    const byChance = !expected && ["truncated", "bad-banner", "blank-icon"].includes(code);
    if (code === "not-a-rom" || byChance) return null;
    throw error;
  } finally {
    const verdict = expected && !sound ? source.read(SUSPICION_LIMIT, 1) : Promise.resolve();
    await verdict.finally(() => source.close());
  }
}

/** The first entry that is a ROM. Those named like one are tried before the rest. */
export async function readFirstRom(entries: readonly Entry[]): Promise<Rom> {
  const files = entries.filter(({ name, size }) => size >= BANNER.title.offset && !isMacClutter(name));
  const named = files.filter(({ name }) => hasRomName(name));
  const others = files.filter(({ name }) => !hasRomName(name));
  const read = budgetedReader();

  for (const [index, entry] of named.slice(0, MAX_NAMED_TRIED).entries()) {
    if (entry.encrypted) throw encrypted();
    const rom = await read(entry, true);
    if (rom) return fromEntry(rom, entry, index < named.length - 1);
  }
  let first: { rom: Rom; entry: Entry } | undefined;
  for (const entry of guesses(others)) {
    // Once there is a ROM, the rest matter only for the warning.
    const rom = await (first ? read(entry, false).catch(() => null) : read(entry, false));
    if (rom && first) return fromEntry(first.rom, first.entry, true);
    if (rom) first = { rom, entry };
  }
  if (first) return fromEntry(first.rom, first.entry, false);
  throw entries.some((entry) => entry.encrypted) ? encrypted() : holdsNoRom();
}

/** A ROM under any other name is likely among the largest entries. Those that would take long to reach are left. */
function guesses(entries: readonly Entry[]): Entry[] {
  const reachable = entries.filter((entry) => !entry.encrypted && entry.lead <= SUSPICION_LIMIT);
  const largest = new Set(reachable.toSorted((one, other) => other.size - one.size).slice(0, MAX_GUESSES));
  return reachable.filter((entry) => largest.has(entry));
}

/** Pays for every read before it unpacks anything, so that a bomb is refused at once. */
function budgetedReader(): (entry: Entry, expected: boolean) => Promise<Rom | null> {
  let spent = 0;
  return async (entry, expected) => {
    if (expected && entry.size > MAX_UNPACKED) throw tooLarge();
    const before = spent + entry.lead;
    const source = await entry.open();
    const read: Source["read"] = async (offset, length) => {
      if (offset >= entry.size && entry.size > SUSPICION_LIMIT) return new Uint8Array(0);
      spent = Math.max(spent, before + Math.min(offset + length, entry.size));
      if (spent > MAX_UNPACKED) throw tooLarge();
      return source.read(offset, length);
    };
    return readPacked({ ...source, read }, expected);
  };
}

function isMacClutter(name: string): boolean {
  return /(^|\/)(__MACOSX\/|\._)/.test(name);
}

function fromEntry(rom: Rom, { name }: Entry, several: boolean): Rom {
  const message = `the archive holds several ROMs; this is the first, ${printable(name)}`;
  const warnings = several ? [{ code: "several-roms" as const, message }, ...rom.warnings] : rom.warnings;
  return { ...rom, archiveEntry: name, warnings };
}
