/** https://specifications.freedesktop.org/shared-mime-info-spec/latest/ */
import { spells } from "../rom/bytes.ts";
import { HEADER, LOGO_START, readNumber } from "../rom/layout.ts";

/** The old name, its successor from shared-mime-info 2.5 on, and the one that rom-properties adds. */
export const ROM_TYPES: readonly string[] = [
  "application/x-nintendo-ds-rom",
  "application/vnd.nintendo.nitro.rom",
  "application/x-nintendo-dsi-rom",
];

/** Whether the magic rules in data/nds-thumb.xml match. */
export function hasRomMagic(start: Uint8Array): boolean {
  const hasStub = spells(start, HEADER.logo.offset, "\xc8\x60\x4f\xe2") && readNumber(start, HEADER.logoCrc) === 0x9e1a;
  return hasStub || spells(start, HEADER.logo.offset, LOGO_START);
}
