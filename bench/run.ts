/** `npm run bench [single|sizes|factory|batch]...`: every figure is a ratio within one run. docs/performance.md says how. */
import { closeSync, ftruncateSync, mkdirSync, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { ASSETS } from "../src/install/assets.ts";
import { ROM_TYPES } from "../src/freedesktop/mime.ts";
import { entryFor, programExec } from "../src/install/ways.ts";
import { buildHeader, buildRom, sealBanner } from "../test/support/rom-builder.ts";
import { type Command, type Cost, cost, median, OUT, peakMemory, report, run, SCRATCH, time } from "./measure.ts";

const NATIVE = resolve(ASSETS.native);
const CLI = [process.execPath, resolve("bin/nds-thumb")];
const PEER = "/usr/bin/gnome-nds-thumbnailer";
const MIB = 1024 ** 2;

/** The sample's artwork, since random pixels would double the peer's time, in the one banner version that all read. */
const sample = readFileSync(ASSETS.sample);
const banner = sample.subarray(sample.readUInt32LE(0x68)).subarray(0, 0x840);
banner.fill(0, 0, 0x20).writeUInt16LE(1);
sealBanner(banner);

function sparseRom(name: string, size: number, bannerOffset: number): string {
  const fd = openSync(join(SCRATCH, name), "w");
  writeSync(fd, buildHeader({ bannerOffset, logo: true }));
  writeSync(fd, banner, 0, banner.length, bannerOffset);
  ftruncateSync(fd, size);
  closeSync(fd);
  return join(SCRATCH, name);
}

const SMALL = sparseRom("small.nds", MIB, 0x8000);
const native = (size: number, rom: string = SMALL): Command => [NATIVE, "-s", String(size), rom, OUT];
const peer = (size: number): Command => [PEER, "-s", String(size), `file://${SMALL}`, OUT];

function single(): void {
  const ms = time({ empty: ["/usr/bin/true"], ours: native(256), peer: peer(256) }, 500);
  const large = time({ ours: native(1024), peer: peer(1024) }, 100);
  report("256 px: peer / native", [ms.peer, ms.ours], "ms", "aim: 7 or more");
  report("256 px: native / empty process", [ms.ours, ms.empty], "ms", "aim: 1.3 or less");
  report("1024 px: peer / native", [large.peer, large.ours], "ms");
  report("256 px, memory: peer / native", [peakMemory(peer(256)), peakMemory(native(256))], "MB", "aim: 3 MiB");
  const commands = {
    empty: [process.execPath, "-e", "0"],
    ours: [...CLI, SMALL, OUT],
    large: [...CLI, "-s", "256", SMALL, OUT],
  };
  const node = time(commands, 100);
  report("nds-thumb IN OUT / node -e 0", [node.ours, node.empty], "ms", "aim: 2 or less");
  report("  at 256 px", [node.large, node.empty], "ms");
}

function sizes(): void {
  const huge = native(256, sparseRom("huge.nds", 4096 * MIB, 4095 * MIB));
  const ms = time({ huge, small: native(256) }, 500);
  report("native: 4 GiB ROM / 1 MiB ROM", [ms.huge, ms.small], "ms", "aim: 1");
  report("  memory", [peakMemory(huge), peakMemory(native(256))], "MB", "aim: 1");

  const zippedMemory = (rom: string): number => {
    run(["zip", "-qj", `${rom}.zip`, rom]);
    return peakMemory([...CLI, `${rom}.zip`, OUT]);
  };
  const small = zippedMemory(SMALL);
  for (const at of [4, 511]) {
    const big = zippedMemory(sparseRom(`banner-at-${at}.nds`, 512 * MIB, at * MIB));
    report(`zipped, memory: 512 MiB ROM, banner at ${at} MiB / 1 MiB ROM`, [big, small], "MB", "aim: 1");
  }
}

/** The factory's sandbox sees only /usr, so an outer one lends the native program a place there. */
function factory(): void {
  const lent = "/usr/local/bin/nds-thumbnailer";
  const outer = ["bwrap", "--dev-bind", "/", "/", "--tmpfs", "/usr/local", "--ro-bind", NATIVE, lent];
  mkdirSync(join(SCRATCH, "ours/thumbnailers"), { recursive: true });
  const entry = entryFor(programExec([lent], "zip"), ROM_TYPES);
  writeFileSync(join(SCRATCH, "ours/thumbnailers/ours.thumbnailer"), entry);
  const times = (dataHome: string): number[] =>
    run([...outer, "test/desktop/gnome-factory.py", SMALL, "20"], { XDG_DATA_HOME: join(SCRATCH, dataHome) })
      .trim()
      .split("\n")
      .map((seconds) => 1000 * Number(seconds));
  const rounds = Array.from({ length: 5 }, () => ({ ours: times("ours"), peer: times("none") }));
  const ms = (who: "ours" | "peer"): number => median(rounds.flatMap((round) => round[who]));
  report("through GNOME's factory: peer / native", [ms("peer"), ms("ours")], "ms");
}

function collection(count: number): string {
  const top = join(SCRATCH, `roms-${count}`);
  const rom = buildRom({ banner, bannerOffset: 0x400, logo: true });
  for (let index = 0; index < count; index++) {
    const folder = join(top, String(Math.floor(index / 1000)));
    if (index % 1000 === 0) mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${index}-A-Game-Of-Ordinary-Name-Europe-EnFrDe.nds`), rom);
  }
  return top;
}

function batch(): void {
  const output = join(SCRATCH, "output");
  const fresh = (): string => {
    run(["rm", "-rf", output]);
    run(["sync", "-f", SCRATCH]);
    return output;
  };
  const middle = (once: () => Cost): Cost => [once(), once(), once()].sort((a, b) => a.seconds - b.seconds)[1]!;
  const cache = (roms: string): Cost => middle(() => cost([...CLI, "cache", roms], { XDG_CACHE_HOME: fresh() }));
  const exportAll = (roms: string): Cost => middle(() => cost([...CLI, "export", roms, "-o", fresh()]));

  const few = collection(2000);
  const loop = 'mkdir "$2" && for rom in "$1"/*/*; do "$0" -s 256 "file://$rom" "$2/${rom##*/}.png" || exit; done';
  const peerSeconds = cost(["sh", "-c", loop, PEER, few, fresh()]).seconds;
  report("2,000 ROMs: a peer process each / cache", [peerSeconds, cache(few).seconds], "s", "aim: 15 or more");

  const [many, most] = [collection(7000), collection(70_000)] as const;
  for (const [name, measure] of Object.entries({ cache, export: exportAll })) {
    const [less, more] = [measure(many), measure(most)];
    if (name === "cache") {
      report("7,000 ROMs: the peer at that rate / cache", [peerSeconds * 3.5, less.seconds], "s", "aim: 30 or more");
    }
    report(`${name}: 70,000 ROMs / 7,000`, [more.seconds, less.seconds], "s", "aim: 10 or less");
    report("  memory", [more.megabytes, less.megabytes], "MB", "aim: under 150 MB");
  }
}

console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}; the peer is gnome-nds-thumbnailer`);
const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries({ single, sizes, factory, batch })) {
  if (chosen.length === 0 || chosen.includes(name)) part();
}
