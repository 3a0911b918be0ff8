/** Fetches single tools out of packaging/tools/package-lock.json, and runs them. */
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";

interface Lock {
  packages: Record<string, { version: string; optionalDependencies?: object }>;
}

export interface Tools {
  readonly name: string;
  readonly packages: readonly string[];
  readonly megabytes: number;
}

const lock = JSON.parse(readFileSync("packaging/tools/package-lock.json", "utf8")) as Lock;
// Left in, they would bring the packs of every platform that npm cannot tell from this one.
for (const entry of Object.values(lock.packages)) delete entry.optionalDependencies;

export function isLocked(name: string): boolean {
  return `node_modules/${name}` in lock.packages;
}

/** Quiet unless it fails. */
export function run(program: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): void {
  const { status, signal, error, stdout, stderr } = spawnSync(program, args, { env: { ...process.env, ...env } });
  if (status === 0) return;
  if (!error) process.stderr.write(Buffer.concat([stdout, stderr]));
  throw new Error(error ? `${program} cannot be run` : `a tool ended with ${signal ?? `status ${status}`}`);
}

/** Returns the `node_modules` folder that holds them. */
export function fetchTools({ name, packages, megabytes }: Tools): string {
  const folder = resolve("node_modules/.cache", name.replaceAll(" ", "-"));
  const versions = packages.map((each) => [each, lock.packages[`node_modules/${each}`]!.version] as const);
  const files = { "package.json": { dependencies: Object.fromEntries(versions) }, "package-lock.json": lock };
  const stamp = `${folder}/fetched.json`;
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === JSON.stringify(files)) return `${folder}/node_modules`;

  console.log(`Fetching ${name} (${megabytes} MB).`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  for (const [file, content] of Object.entries(files)) writeFileSync(`${folder}/${file}`, JSON.stringify(content));
  const options = ["--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
  try {
    // Through a link, npm would take the folder for one more dependency.
    run("npm", ["ci", "--prefix", realpathSync(folder), ...options]);
  } catch {
    throw new Error(`${name} could not be fetched; check the network, and try again`);
  }
  writeFileSync(stamp, JSON.stringify(files));
  return `${folder}/node_modules`;
}

/** Returns the folder of a current Node. */
export function fetchNode(): string {
  const name = `node-linux-${process.arch}`;
  return `${fetchTools({ name: "a newer Node", packages: [name], megabytes: 53 })}/${name}`;
}
