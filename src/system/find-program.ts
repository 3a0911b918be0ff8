import { accessSync, constants, statSync } from "node:fs";

/** Where a program is, given as a shell would take it. Relative folders in `searchPath` are ignored. */
export function findProgram(name: string, searchPath: string | undefined): string | null {
  const folders = (searchPath ?? "/usr/local/bin:/usr/bin:/bin").split(":").filter((folder) => folder.startsWith("/"));
  const places = name.includes("/") ? [name] : folders.map((folder) => `${folder}/${name}`);
  return places.find((path) => isProgram(path)) ?? null;
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
