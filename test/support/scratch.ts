import { chmodSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import { onTestFinished } from "vitest";

/** A path as bytes. In tests, `\udcNN` stands for the lone byte 0xNN. */
export function raw(path: string): Buffer {
  const isByte = (each) => /[\udc80-\udcff]/u.test(each);
  return Buffer.concat([...path].map((each) => Buffer.from(each, isByte(each) ? "latin1" : "utf8")));
}

/** A folder with these files, which lasts for one test. Anyone may write in it. */
export function scratch(files: Record<string, Uint8Array | string> = {}): string {
  const folder = realpathSync(mkdtempSync(`${tmpdir()}/nds-thumb-test-`));
  chmodSync(folder, 0o777);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return put(folder, files);
}

export function put(folder: string, files: Record<string, Uint8Array | string>): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(raw(dirname(`${folder}/${name}`)), { recursive: true });
    writeFileSync(raw(`${folder}/${name}`), content);
  }
  return folder;
}

/** Everything below a folder, sorted; folders end in a slash. */
export function tree(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory()
        ? ["", ...tree(`${folder}/${entry.name}`)].map((below) => `${entry.name}/${below}`)
        : entry.name,
    )
    .sort();
}

export function filesIn(folder: string): string[] {
  return tree(folder).filter((path) => !path.endsWith("/"));
}

/** Shell scripts that stand in for programs, by their names. */
export function putPrograms(folder: string, programs: Record<string, string>): string {
  for (const [name, lines] of Object.entries(programs)) {
    writeFileSync(`${folder}/${name}`, `#!/bin/sh\nPATH=/usr/bin:/bin\n${lines}\n`, { mode: 0o755 });
  }
  return folder;
}
