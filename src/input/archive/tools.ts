/** The formats that we do not unpack ourselves, through whichever installed tool can. */
import { NdsThumbError } from "../../errors.ts";
import { START_SIZE } from "../../rom/layout.ts";
import { partOf, type Source } from "../../rom/source.ts";
import { findProgram } from "../../system/find-program.ts";
import { decodeListedName } from "./entry-name.ts";
import { ListedArchiveError, tooLarge, withListing } from "./errors.ts";
import { type Format, isTar } from "./formats.ts";
import { type FoundRom, pickFromStream, pickRom } from "./pick-rom.ts";
import { MAX_VERIFIED, CandidateList } from "./candidates.ts";
import { explain, errorInHeader, formatUnsupported, noToolCan, unreadable } from "./tool-errors.ts";
import { BSDTAR, type ListedEntry, SEVEN_ZIP, type Tool } from "./tool-commands.ts";

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a shell script to its end, with `program` as $1 and a name for the open archive as $2. */
export type Shell = (script: string, program: string) => Output;

export const MAX_LISTING = 48 * 1024 * 1024;
/** Each run of a tool starts from the beginning, so it fetches more than was asked for. */
const READ_AHEAD = 256 * 1024;
const PREAMBLE = "export LC_ALL=C.UTF-8 PATH=/usr/bin:/bin:$PATH; ulimit -t 120";

export function readWithTools(file: Source, format: Format, searchPath: string | undefined, shell: Shell): FoundRom {
  const tried: string[] = [];
  let damage: NdsThumbError | null = null;
  let listed: NdsThumbError | null = null;
  const tools = format.name.startsWith("tar") || !format.inSevenZip ? [BSDTAR, SEVEN_ZIP] : [SEVEN_ZIP, BSDTAR];
  for (const tool of tools) {
    // Each build of 7-Zip has its own set of codecs.
    const programs = tool.programs
      .map((name) => findProgram(`${name}`, searchPath) ?? "")
      .filter((path) => path !== "");
    if (programs.length > 0) tried.push(tool.name);
    for (let at = 0; at < programs.length; at++) {
      try {
        return readWith(tool, format, runner(shell, programs[at]!));
      } catch (error) {
        if (!(error instanceof NdsThumbError)) throw error;
        const isDamage = error.code === "damaged-archive";
        if (!isDamage && error.code !== "unsupported-archive") {
          throw withListing(errorInHeader(file, format) ?? error, error);
        }
        if (error instanceof ListedArchiveError) listed = error;
        // The smaller builds, which come later, call an archive damaged when they only lack its format.
        if (isDamage && (at === 0 || error instanceof ListedArchiveError)) damage = damage ?? error;
      }
    }
  }
  throw withListing(errorInHeader(file, format) ?? damage ?? noToolCan(file, format, tried), damage ?? listed);
}

type Run = (pipeline: string) => Output;

function runner(shell: Shell, program: string): Run {
  return (pipeline) => shell(`${PREAMBLE}; ${pipeline}`, program);
}

function readWith(tool: Tool, format: Format, run: Run): FoundRom {
  if (format.isStream) {
    const stream = new ToolOutput(tool.decompress, format, run);
    if (!isTar(stream.read(0, START_SIZE))) return pickFromStream(stream.source(), () => stream.verify(MAX_VERIFIED));
  }
  const listing = run(`${tool.list(format.isStream)} | head -c ${MAX_LISTING} | base64`);
  // One character a byte, as names need not be UTF-8.
  const lines = Buffer.from(listing.stdout, "base64").toString("latin1");
  if (lines.length >= MAX_LISTING) throw tooLarge("48 MiB of listing");
  // bsdtar writes bytes for a link in a 7z that its listing does not count.
  if (tool.name === BSDTAR.name && format.name === "7z" && `\n${lines}`.includes("\nl")) throw formatUnsupported();
  const contents = new ToolOutput(tool.extract(format.isStream), format, run);
  const list = new CandidateList();
  let end = 0;
  let followsEncrypted = false;
  const add = ({ name, size, encrypted }: ListedEntry): void => {
    const bytesBefore = end;
    end += size;
    // What a tool writes for an encrypted entry is unknown, and so is where the later ones begin.
    followsEncrypted = followsEncrypted || encrypted;
    const open = (): Source => partOf(contents.source(), bytesBefore, size);
    const verify = (): void => contents.verify(size <= MAX_VERIFIED ? bytesBefore + size : bytesBefore);
    list.add({ name: decodeListedName(name), size, bytesBefore, encrypted: followsEncrypted, open, verify });
  };
  for (const listed of tool.parse(lines)) add(listed);
  try {
    return pickRom(list);
  } catch (error) {
    // The ROM may be in the part that could not be listed.
    if (!(error instanceof ListedArchiveError)) throw error;
    if (error.listsRom && error.code !== "no-rom-in-archive") throw error;
    throw explain(listing.stderr, format) ?? (end === 0 && listing.stderr !== "" ? unreadable() : error);
  }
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
    const reachedEnd = this.held.length < READ_AHEAD;
    if (offset < this.heldAt || (offset + length > this.heldAt + this.held.length && !reachedEnd)) {
      // Base64, because the native runtime takes a program's output only as text.
      const output = this.run(`${this.command} | tail -c +${offset + 1} | head -c ${READ_AHEAD} | base64`);
      this.held = Buffer.from(output.stdout, "base64");
      this.heldAt = offset;
      this.stderr = output.stderr;
    }
    const bytes = this.held.subarray(offset - this.heldAt, offset - this.heldAt + length);
    const failure = explain(this.stderr, this.format);
    // A tool skips an entry that it cannot unpack, and then these are another entry's bytes.
    if (failure !== null && (bytes.length < length || failure.code !== "damaged-archive")) throw failure;
    if (bytes.length < length && this.stderr !== "") throw unreadable();
    return bytes;
  }

  /** Throws if the tool has found damage by the time it gets to `offset`. */
  verify(offset: number): void {
    this.read(offset, 1);
    const failure = explain(this.stderr, this.format);
    if (failure !== null) throw failure;
  }
}
