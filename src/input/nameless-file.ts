/** A temporary file that has no name, so that nothing is left of it however the process ends. */
import { closeSync, mkdtempSync, openSync, rmdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onFile } from "../system/failure.ts";

/** It is made when it is first needed, which for most input is never. */
export class NamelessFile {
  private opened: number | null = null;

  fd(): number {
    this.opened ??= onFile(tmpdir(), openNameless);
    return this.opened;
  }

  append(bytes: Uint8Array): void {
    const fd = this.fd();
    onFile(tmpdir(), () => writeFileSync(fd, bytes));
  }

  close(): void {
    if (this.opened !== null) closeSync(this.opened);
  }
}

export function withNamelessFile<Result>(use: (file: NamelessFile) => Result): Result {
  const file = new NamelessFile();
  try {
    return use(file);
  } finally {
    file.close();
  }
}

function openNameless(): number {
  const folder = mkdtempSync(join(tmpdir(), "nds-thumb-"));
  const path = join(folder, "archive");
  try {
    return openSync(path, "a+");
  } finally {
    // By name, because removing a whole folder takes one more file descriptor.
    rmSync(path, { force: true });
    rmdirSync(folder);
  }
}
