import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { NdsThumbError } from "../../errors.ts";
import type { Rom } from "../../rom/rom.ts";
import type { Env } from "../../system/names.ts";
import { findProgram } from "../../system/programs.ts";
import { streamSource } from "../stream.ts";
import { checkEntryCount, damaged, encrypted, type Entry, readFirstRom } from "./entries.ts";

type Run = (...args: string[]) => AsyncGenerator<Uint8Array>;

export async function readWithSevenZip(fd: number, env: Env): Promise<Rom> {
  const program = ["7zz", "7z", "7za", "7zr"].map((name) => findProgram(name, env)).find((path) => path);
  if (!program) {
    throw new NdsThumbError("unsupported-archive", "this archive needs 7-Zip: install the package 7zip or p7zip-full");
  }
  return readFirstRom(await listEntries((...args) => runSevenZip(program, args, fd)));
}

async function listEntries(run: Run): Promise<Entry[]> {
  const records: Record<string, string>[] = [];
  for await (const line of createInterface({ input: Readable.from(run("l", "-slt", "-ba")) })) {
    const [, key, value = ""] = /^(Path|Size|Block|Encrypted) = (.*)$/s.exec(line) ?? [];
    if (key === "Path") checkEntryCount(records.push({}));
    if (key && records.length > 0) records.at(-1)![key] = value;
  }
  const blockSizes = new Map<string, number>();
  return records.map(({ Path: name = "", Size, Block, Encrypted }) => {
    const size = Number(Size) || 0;
    const lead = blockSizes.get(Block ?? "") ?? 0;
    if (Block) blockSizes.set(Block, lead + size);
    // -spd turns wildcards off, and -i! keeps a name from reading as a switch or a list file.
    const open: Entry["open"] = async () => streamSource(run("e", "-so", "-spd", `-i!${name}`));
    return { name, size, lead, encrypted: Encrypted === "+", open };
  });
}

/** 7-Zip's output. It gets the archive as an open file, so any name will do, and a password, so it never asks. */
async function* runSevenZip(program: string, args: readonly string[], fd: number): AsyncGenerator<Uint8Array> {
  const child = spawn(program, [...args, "-pnone", "-sccUTF-8", "/dev/fd/3"], {
    stdio: ["ignore", "pipe", "pipe", fd],
    env: { LC_ALL: "C.UTF-8", PATH: "/usr/bin:/bin" },
  });
  await once(child, "spawn");
  const ended = once(child, "close");
  let complaint = "";
  child.stderr!.on("data", (text: Buffer) => (complaint = (complaint + text.toString()).slice(-2000)));
  try {
    yield* child.stdout!;
    const [status] = (await ended) as [number | null];
    if (status !== 0) throw explain(complaint);
  } finally {
    child.kill("SIGKILL");
    await ended;
  }
}

function explain(complaint: string): NdsThumbError {
  if (/Wrong password/i.test(complaint)) return encrypted();
  if (/Unsupported Method/i.test(complaint)) {
    return new NdsThumbError("unsupported-archive", "the installed 7-Zip lacks this archive's compression method");
  }
  return damaged("7-Zip cannot read it");
}
