export type ErrorCode =
  | "not-a-rom"
  | "no-banner"
  | "bad-banner"
  | "truncated"
  | "blank-icon"
  | "encrypted-rom"
  | "no-rom-in-archive"
  | "encrypted-archive"
  | "damaged-archive"
  | "unsupported-archive"
  | "too-large"
  | "invalid-argument"
  | "io";

/** The only error that the library throws. Programs go by `code`; the message is for people. */
export class NdsThumbError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string) {
    super(message);
    this.name = "NdsThumbError";
    this.code = code;
  }
}

export type WarningCode =
  | "stale-header-crc"
  | "stale-banner-crc"
  | "unknown-version"
  | "titles-cut"
  | "bad-animation"
  | "several-roms"
  | "unfinished-archive";

/** Something amiss that still leaves an icon. */
export interface Warning {
  readonly code: WarningCode;
  readonly message: string;
}

/** The native compiler lacks `toString(16)`. */
export function hexDigits(value: number): string {
  return (value < 16 ? "" : hexDigits(Math.floor(value / 16))) + "0123456789ABCDEF".charAt(value % 16);
}

export function hex(value: number): string {
  return `0x${hexDigits(value)}`;
}
