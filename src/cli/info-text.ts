/** What `info` says of a ROM, for people. */
import { hex } from "../errors.ts";
import type { Header } from "../rom/header.ts";
import type { Rom } from "../rom/rom.ts";
import { type Language, titleIn } from "../rom/titles.ts";
import { VALUE_COLUMN } from "./icon-art.ts";
import { summarise } from "./info-json.ts";

/** A row with no value is left out. */
type Row = readonly [label: string, value: string | null | undefined];

const PLATFORM_NAMES: Readonly<Record<Header["platform"], string>> = {
  ds: "DS",
  "dsi-enhanced": "DS, with DSi features",
  dsi: "DSi only",
  unknown: "unknown",
};

export function describeRom(rom: Rom, language: Language): string[] {
  const title = titleIn(rom.titles, language);
  return asLines([
    ["In archive", rom.archiveEntry],
    ["Title", title?.name ?? rom.header?.title],
    ["Subtitle", title?.subtitle],
    ["Publisher", title?.publisher],
    ...headerRows(rom.header),
    ["Versions", describeVersions(rom)],
    ["CRCs", describeCrcs(rom)],
    ["Animation", describeAnimation(rom)],
    ...rom.warnings.map(({ message }): Row => ["Warning", message]),
  ]);
}

/** For a ROM that has no icon. */
export function describeHeader(header: Header, archiveEntry: string | null): string[] {
  return asLines([["In archive", archiveEntry], ["Title", header.title], ...headerRows(header)]);
}

function asLines(rows: readonly Row[]): string[] {
  const filled = rows.filter(([, value]) => value);
  return filled.map(([label, value]) => `  ${label}`.padEnd(VALUE_COLUMN) + value);
}

function headerRows(header: Header | null): Row[] {
  return [
    ["Game code", header?.gameCode],
    ["Region", header?.region],
    ["Platform", header ? PLATFORM_NAMES[header.platform] : "none: a standalone banner"],
    ["Title ID", header?.titleId],
  ];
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
