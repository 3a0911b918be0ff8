/** What `info` says of a ROM, for people. */
import { hex } from "../../errors.ts";
import type { Header } from "../../rom/header.ts";
import type { Rom } from "../../rom/rom.ts";
import { type Language, type Title, titleIn } from "../../rom/titles.ts";
import { VALUE_COLUMN } from "./icon-art.ts";
import { summarise } from "./json.ts";

/** A row with no value is left out. */
type Row = readonly [label: string, value: string | null | undefined];

const PLATFORM_NAMES: Readonly<Record<Header["platform"], string>> = {
  ds: "DS",
  "dsi-enhanced": "DS, with DSi features",
  dsi: "DSi only",
  unknown: "unknown",
};

export function describeRom(rom: Rom, language: Language): string[] {
  const details = asLines([
    ["Versions", describeVersions(rom)],
    ["CRCs", describeCrcs(rom)],
    ["Animation", describeAnimation(rom)],
    ...rom.warnings.map(({ message }): Row => ["Warning", message]),
  ]);
  return [...describeNames(rom.archiveEntry, titleIn(rom.titles, language), rom.header), ...details];
}

/** The part that a ROM with no icon may have too. */
export function describeNames(archiveEntry: string | null, title: Title | null, header: Header | null): string[] {
  return asLines([
    ["In archive", archiveEntry],
    ["Title", title?.name ?? header?.title],
    ["Subtitle", title?.subtitle],
    ["Publisher", title?.publisher],
    ["Game code", header?.gameCode],
    ["Region", header?.region],
    ["Platform", header ? PLATFORM_NAMES[header.platform] : "none: a standalone banner"],
    ["Title ID", header?.titleId],
  ]);
}

function asLines(rows: readonly Row[]): string[] {
  const filled = rows.filter(([, value]) => value);
  return filled.map(([label, value]) => `  ${label}`.padEnd(VALUE_COLUMN) + value);
}

function describeVersions({ header, bannerVersion }: Rom): string {
  const banner = `banner ${bannerVersion < 10 ? bannerVersion : hex(bannerVersion)}`;
  return header ? `ROM ${header.romVersion}, ${banner}` : banner;
}

function describeCrcs({ crcs }: Rom): string {
  const present = Object.entries(crcs).filter(([, state]) => state !== null);
  return present.map(([name, state]) => `${name} ${state}`).join(", ");
}

function describeAnimation({ animation }: Rom): string {
  if (!animation) return "none";
  const { frames, seconds, loops } = summarise(animation);
  return `${frames} frames, ${seconds} s, ${loops ? "loops" : "once"}`;
}
