/** https://specifications.freedesktop.org/shared-mime-info-spec/latest/ */
import { HEADER } from "../rom/layout.ts";

/** The old name, its successor from shared-mime-info 2.5 on, and the one that rom-properties adds. */
export const ROM_TYPES: readonly string[] = [
  "application/x-nintendo-ds-rom",
  "application/vnd.nintendo.nitro.rom",
  "application/x-nintendo-dsi-rom",
];

const LOGO_START = Buffer.from("24ffae51699aa221", "hex");

/** Whether the magic rule in data/nds-thumb.xml matches. */
export function hasRomMagic(start: Uint8Array): boolean {
  return LOGO_START.equals(start.subarray(HEADER.logo.offset, HEADER.logo.offset + LOGO_START.length));
}
