/** The formats that we do not unpack ourselves, through whichever installed tool can. */
import { dirname } from "node:path";
import { partOf, type Source } from "../../bytes/source.ts";
import { NdsThumbError } from "../../errors.ts";
import { FILE_START_SIZE } from "../../rom/layout.ts";
import { findProgram } from "../../system/find-program.ts";
import { type ArchiveEntry, CandidateList, MAX_VERIFIED } from "./candidates.ts";
import { decodeListedName } from "./entry-name.ts";
import { ListedArchiveError, tooLarge, withListing } from "./errors.ts";
import { type Format, isTar } from "./formats.ts";
import { type FoundRom, pickFromStream, pickRom } from "./pick-rom.ts";
import { BSDTAR, type ListedEntry, SEVEN_ZIP, type Tool } from "./tool-commands.ts";
import { explain, errorInHeader, formatUnsupported, noToolCan, unreadable } from "./tool-errors.ts";

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a shell script to its end, with `program` as $1 and a name for the open archive as $2. */
export type Shell = (script: string, program: string) => Output;

export const MAX_LISTING = 48 * 1024 * 1024;
/** Each run of a tool starts from the beginning, so it fetches more than was asked for. */
const READ_AHEAD = 256 * 1024;
const PREAMBLE = "export LC_ALL=C.UTF-8 LANGUAGE= PATH=/usr/bin:/bin:$PATH; ulimit -t 120";

export function readWithTools(file: Source, format: Format, searchPath: string | undefined, shell: Shell): FoundRom {
  const tried: string[] = [];
  let damage: NdsThumbError | null = null;
  let listed: NdsThumbError | null = null;
  for (const tool of toolsFor(format)) {
    // Each build of 7-Zip has its own set of codecs.
    const programs = installedPrograms(tool, searchPath).filter((path) => !lacksBsdcat(tool, format, path));
    if (programs.length > 0) tried.push(tool.name);
    for (let at = 0; at < programs.length; at++) {
      try {
        return readWith(tool, format, runner(shell, programs[at]!));
      } catch (error) {
        if (!(error instanceof NdsThumbError)) throw error;
        const failure: NdsThumbError = error;
        if (!mayDependOnTool(failure)) throw withListing(errorInHeader(file, format) ?? failure, failure);
        const wasListed = failure instanceof ListedArchiveError;
        if (wasListed) listed = failure;
        // The smaller builds, which come later, call an archive damaged when they only lack its format.
        const isBelievable = at === 0 || wasListed;
        if (failure.code === "damaged-archive" && isBelievable) damage = damage ?? failure;
      }
    }
  }
  const cause = errorInHeader(file, format) ?? damage ?? noToolCan(file, format, tried);
  throw withListing(cause, damage ?? listed);
}

/** The better one first. */
function toolsFor(format: Format): Tool[] {
  const prefersBsdtar = format.id === "tar" || format.id === "tar.gz" || !format.inSevenZip;
  return prefersBsdtar ? [BSDTAR, SEVEN_ZIP] : [SEVEN_ZIP, BSDTAR];
}

/** bsdtar leaves a stream to the bsdcat beside it, which Fedora has in another package. */
function lacksBsdcat(tool: Tool, format: Format, program: string): boolean {
  return tool.name === BSDTAR.name && format.isStream && findProgram("bsdcat", dirname(program)) === null;
}

function installedPrograms(tool: Tool, searchPath: string | undefined): string[] {
  const paths = tool.programs.map((name) => findProgram(name, searchPath) ?? "");
  return paths.filter((path) => path !== "");
}

function mayDependOnTool(error: NdsThumbError): boolean {
  return error.code === "damaged-archive" || error.code === "unsupported-archive";
}

type Run = (pipeline: string) => Output;

function runner(shell: Shell, program: string): Run {
  return (pipeline) => shell(`${PREAMBLE}; ${pipeline}`, program);
}

function readWith(tool: Tool, format: Format, run: Run): FoundRom {
  if (format.isStream) {
    const stream = new ToolOutput(tool.decompress, format, run);
    if (!isTar(stream.read(0, FILE_START_SIZE)))
      return pickFromStream(stream.source(), () => stream.verify(MAX_VERIFIED));
  }
  const listing = run(`${tool.list(format.isStream)} | head -c ${MAX_LISTING} | base64`);
  const entries = parseListing(listing.stdout, tool, format);
  const contents = new ToolOutput(tool.extract(format.isStream), format, run);
  const list = toCandidates(entries, contents);
  try {
    return pickRom(list);
  } catch (error) {
    if (!(error instanceof ListedArchiveError)) throw error;
    if (error.listsRom && error.code !== "no-rom-in-archive") throw error;
    // The ROM may be in the part that could not be listed.
    const listingFailure = explain(listing.stderr, format);
    if (listingFailure !== null) throw listingFailure;
    const isEmpty = entries.every((entry) => entry.size === 0);
    if (isEmpty && listing.stderr !== "") throw unreadable();
    throw error;
  }
}

function parseListing(base64: string, tool: Tool, format: Format): ListedEntry[] {
  // One character a byte, as names need not be UTF-8.
  const lines = Buffer.from(base64, "base64").toString("latin1");
  if (lines.length >= MAX_LISTING) throw tooLarge("48 MiB of listing");
  // bsdtar writes bytes for a link in a 7z that its listing does not count.
  const isSevenZipByBsdtar = tool.name === BSDTAR.name && format.id === "7z";
  if (isSevenZipByBsdtar && `\n${lines}`.includes("\nl")) throw formatUnsupported();
  return tool.parse(lines);
}

/** `contents` has all the entries, one after another. */
function toCandidates(entries: readonly ListedEntry[], contents: ToolOutput): CandidateList {
  const list = new CandidateList();
  let bytesBefore = 0;
  let metEncrypted = false;
  for (const entry of entries) {
    // What a tool writes for an encrypted entry is unknown, and so is where the later ones begin.
    if (entry.encrypted) metEncrypted = true;
    list.add(toArchiveEntry(entry, bytesBefore, metEncrypted, contents));
    bytesBefore += entry.size;
  }
  return list;
}

function toArchiveEntry(
  listed: ListedEntry,
  bytesBefore: number,
  encrypted: boolean,
  contents: ToolOutput,
): ArchiveEntry {
  const { size } = listed;
  const verifiedEnd = size <= MAX_VERIFIED ? bytesBefore + size : bytesBefore;
  return {
    name: decodeListedName(listed.name),
    size,
    bytesBefore,
    encrypted,
    open: () => partOf(contents.source(), bytesBefore, size),
    verify: () => contents.verify(verifiedEnd),
  };
}

/** What a command writes. `head` ends the command by closing its pipe, and the shell waits until it has gone. */
class ToolOutput {
  private readonly command: string;
  private readonly format: Format;
  private readonly run: Run;
  private held: Uint8Array = new Uint8Array(0);
  private heldAt = Infinity;
  private stderr = "";

  constructor(command: string, format: Format, run: Run) {
    this.command = command;
    this.format = format;
    this.run = run;
  }

  source(): Source {
    return { read: (offset, length) => this.read(offset, length), size: () => Infinity };
  }

  read(offset: number, length: number): Uint8Array {
    if (!this.holds(offset, length)) this.fetch(offset);
    const start = offset - this.heldAt;
    const bytes = this.held.subarray(start, start + length);
    const isShort = bytes.length < length;
    const failure = explain(this.stderr, this.format);
    // A tool skips an entry that it cannot unpack, and then these are another entry's bytes.
    if (failure !== null && (isShort || failure.code !== "damaged-archive")) throw failure;
    if (isShort && this.stderr !== "") throw unreadable();
    return bytes;
  }

  /** Throws if the tool has found damage by the time it gets to `offset`. */
  verify(offset: number): void {
    this.read(offset, 1);
    const failure = explain(this.stderr, this.format);
    if (failure !== null) throw failure;
  }

  private holds(offset: number, length: number): boolean {
    if (offset < this.heldAt) return false;
    const reachedEnd = this.held.length < READ_AHEAD;
    return reachedEnd || offset + length <= this.heldAt + this.held.length;
  }

  private fetch(offset: number): void {
    // Base64, because the native runtime takes a program's output only as text.
    const output = this.run(`${this.command} | tail -c +${offset + 1} | head -c ${READ_AHEAD} | base64`);
    this.held = Buffer.from(output.stdout, "base64");
    this.heldAt = offset;
    this.stderr = output.stderr;
  }
}
