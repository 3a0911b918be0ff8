import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export function notice(name: string, text: string): string {
  return `${"=".repeat(78)}\n${name}\n${"=".repeat(78)}\n\n${text.trim()}\n\n`;
}

export function noticeFrom(name: string, path: string): string {
  return notice(name, readFileSync(path, "utf8"));
}

/** Our licence, and those of the npm packages that these bundled files come from. */
export function packageNotices(files: readonly string[]): string {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} is bundled but has no licence file`);
    return noticeFrom(folder.replace(/^.*node_modules\//, ""), join(folder, licence));
  });
  return [noticeFrom("nds-thumb", "LICENSE"), ...notices].join("");
}
