/** Set up once for the tests that need no root: a folder for PATH, with the system's tools but no installed nds-thumb. */
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";

export default function setup(project) {
  const top = mkdtempSync(`${tmpdir()}/nds-thumb-tools-`);
  chmodSync(top, 0o755);
  mkdirSync(`${top}/bin`);
  chmodSync(`${top}/bin`, 0o755);
  const tools = new Map(["/bin", "/usr/bin"].flatMap((folder) => readdirSync(folder).map((name) => [name, folder])));
  for (const [name, folder] of tools) {
    if (!name.startsWith("nds-thumb")) symlinkSync(`${folder}/${name}`, `${top}/bin/${name}`);
  }
  project.provide("toolFolder", `${top}/bin`);
  return () => rmSync(top, { recursive: true });
}
