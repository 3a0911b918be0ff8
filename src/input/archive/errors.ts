/** Why an archive gives no icon, in the same words whatever its format. */
import { NdsThumbError } from "../../errors.ts";

/** A failure in an archive whose entries could be listed, so that it is known whether a ROM is lost by it. */
export class ListedArchiveError extends NdsThumbError {
  readonly listsRom: boolean;

  constructor(error: NdsThumbError, listsRom: boolean) {
    super(error.code, error.message);
    this.listsRom = listsRom;
  }
}

/** `error`, with what an earlier reader learnt from the archive's list of entries. */
export function withListing(error: NdsThumbError, earlier: NdsThumbError | null): NdsThumbError {
  if (earlier === null) return error;
  if (!(earlier instanceof ListedArchiveError) || error instanceof ListedArchiveError) return error;
  return new ListedArchiveError(error, earlier.listsRom);
}

export function damaged(detail: string): NdsThumbError {
  return new NdsThumbError("damaged-archive", `the archive is damaged: ${detail}`);
}

export function cutShort(): NdsThumbError {
  return damaged("it is cut short");
}

export function endIsMissing(): NdsThumbError {
  return damaged("its end is missing, so it was cut short or is one part of a split archive");
}

export function entryIsMisplaced(): NdsThumbError {
  return damaged("an entry is not where its index says, so the file is corrupt or is one part of a split archive");
}

export function failsCrc(): NdsThumbError {
  return damaged("an entry fails its CRC");
}

/** The game may have been damaged before it was packed, so this does not blame the archive. */
export function mainRomIsDamaged(): NdsThumbError {
  const message = "the archive gives no icon: its main ROM seems to be damaged";
  return new ListedArchiveError(new NdsThumbError("damaged-archive", message), true);
}

export function encrypted(): NdsThumbError {
  return new NdsThumbError("encrypted-archive", "the archive is encrypted");
}

export function unsupported(message: string): NdsThumbError {
  return new NdsThumbError("unsupported-archive", message);
}

export function split(): NdsThumbError {
  return unsupported("this is one part of a split archive; join or unpack the parts first");
}

export function tooLarge(limit: string): NdsThumbError {
  return new NdsThumbError("too-large", `the archive is over the limit of ${limit}`);
}

export function holdsNoRom(): NdsThumbError {
  return new NdsThumbError("no-rom-in-archive", "the archive holds no Nintendo DS ROM");
}

/** It keeps the code of an archive with no ROM, because most large archives end here and are no failure. */
export function searchCutShort(limit: string): NdsThumbError {
  const message = `no Nintendo DS ROM was found in the archive, but the search was cut short at its limit on ${limit}`;
  return new NdsThumbError("no-rom-in-archive", message);
}

export function nested(): NdsThumbError {
  return new NdsThumbError("no-rom-in-archive", `${holdsNoRom().message}, but another archive, which is not opened`);
}
