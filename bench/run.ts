/** `npm run bench [single|sizes|archives|unfinished|factory|batch|install|release]...`: every figure is a ratio within one run. docs/performance.md says how. */
import { mkdirSync, writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { join, resolve } from "node:path";
import { ROM_TYPES } from "../src/freedesktop/mime.ts";
import { ASSETS } from "../src/install/assets.ts";
import { entryFor, programExec } from "../src/install/backends.ts";
import {
  collection,
  cutAtThreeQuarters,
  filledCache,
  MIB,
  ordinaryGzip,
  ordinaryZip,
  romBehindCode,
  sparseRom,
  streamedZip,
  zipped,
  zippedCollection,
} from "./inputs.ts";
import {
  type Command,
  type Cost,
  cost,
  instructions,
  median,
  OUT,
  peakMemory,
  report,
  run,
  SCRATCH,
  time,
} from "./measure.ts";

const NATIVE = resolve(ASSETS.native);
const CLI = [process.execPath, resolve("bin/nds-thumb")];
const GNOME_NDS = "/usr/bin/gnome-nds-thumbnailer";
const RELEASE = "4d5185c";

const SMALL = sparseRom("small.nds", MIB, 0x8000);
const native = (size: number, rom: string = SMALL): Command => [NATIVE, "-s", String(size), rom, OUT];
const gnome = (size: number): Command => [GNOME_NDS, "-s", String(size), `file://${SMALL}`, OUT];

/** A path where nothing is, on a disk that has no writes pending. */
function fresh(): string {
  run(["rm", "-rf", join(SCRATCH, "output")]);
  run(["sync", "-f", SCRATCH]);
  return join(SCRATCH, "output");
}

function single(): void {
  const ms = time({ empty: ["/usr/bin/true"], ours: native(256), gnome: gnome(256) }, 500);
  const large = time({ ours: native(1024), gnome: gnome(1024) }, 100);
  report("256 px: gnome / native", [ms.gnome, ms.ours], "ms", "aim: 7 or more");
  report("256 px: native / empty process", [ms.ours, ms.empty], "ms", "aim: 1.3 or less");
  report("1024 px: gnome / native", [large.gnome, large.ours], "ms");
  report("256 px, memory: gnome / native", [peakMemory(gnome(256)), peakMemory(native(256))], "MB", "aim: 3 MiB");
  const commands = {
    empty: [process.execPath, "-e", "0"],
    ours: [...CLI, SMALL, OUT],
    large: [...CLI, "-s", "256", SMALL, OUT],
  };
  const node = time(commands, 100);
  report("nds-thumb IN OUT / node -e 0", [node.ours, node.empty], "ms", "aim: 2.5 or less");
  report("  at 256 px", [node.large, node.empty], "ms", "aim: 2.5 or less");
  const gjs = ["test/support/run-script.sh", "gjs", "-s", "256", SMALL, OUT];
  const script = time({ gjs, ours: native(256) }, 50);
  report("256 px: the script on gjs / native", [script.gjs, script.ours], "ms");
}

function sizes(): void {
  const huge = native(256, sparseRom("huge.nds", 4096 * MIB, 4095 * MIB));
  const ms = time({ huge, small: native(256) }, 500);
  report("native: 4 GiB ROM / 1 MiB ROM", [ms.huge, ms.small], "ms", "aim: 1");
  report("  memory", [peakMemory(huge), peakMemory(native(256))], "MB", "aim: 1");
}

function archives(): void {
  const zip = zipped(romBehindCode(4 * MIB));
  const unzip = ["sh", "-c", `unzip -p "$0" | head -c ${4 * MIB + 0x840} > /dev/null`, zip];
  const ms = time({ ours: native(256, zip), unzip }, 100);
  report("zipped, behind 4 MiB of code: native / unzip | head", [ms.ours, ms.unzip], "ms", "aim: under 1");
  const late = native(256, zipped(sparseRom("late.nds", 512 * MIB, 511 * MIB)));
  const memory = [peakMemory(late), peakMemory(native(256))] as const;
  report("native, memory: zipped, banner at 511 MiB / loose", memory, "MB", "aim: 3 MiB");
  const ordinary = { zip: native(256, ordinaryZip(200)), gzip: native(256, ordinaryGzip(4 * MIB)) };
  const refusal = time({ ...ordinary, empty: ["/usr/bin/true"] }, 500, true);
  report("an ordinary zip of 200 files: native / empty process", [refusal.zip, refusal.empty], "ms", "aim: 2 or less");
  const counts = [instructions(ordinary.zip), instructions(native(256))] as const;
  report("  instructions: that zip / a loose ROM", counts, "million", "aim: 10 or less");
  report(
    "an ordinary gzip file of 4 MB: native / empty process",
    [refusal.gzip, refusal.empty],
    "ms",
    "aim: 4 or less",
  );
}

/** Builds the release from git, so it needs the network. Returns its folder. */
function buildRelease(commit: string): string {
  const folder = join(SCRATCH, commit);
  const build = 'mkdir "$1" && git archive "$0" | tar -xC "$1" && cd "$1" && npm ci && npm run build:native';
  run(["sh", "-c", build, commit, folder], process.env);
  return folder;
}

function unfinished(): void {
  const whole = streamedZip(20_000);
  const zip = cutAtThreeQuarters(whole);
  const ms = time({ cut: native(256, zip), whole: native(256, whole) }, 100, true);
  report("native: an unfinished zip of 375 MB / the same zip whole", [ms.cut, ms.whole], "ms");
  const gjs = (input: string): Command => [
    "sh",
    "-c",
    'test/support/run-script.sh gjs -s 256 "$0" "$1" || :',
    input,
    OUT,
  ];
  const memory = [peakMemory(gjs(zip)), peakMemory(gjs(SMALL))] as const;
  report("  memory of the script on gjs: that zip / a loose ROM", memory, "MB", "aim: under 80 MB");
}

function release(): void {
  const old = buildRelease(RELEASE);
  const ms = time({ now: native(256), then: [join(old, ASSETS.native), ...native(256).slice(1)] }, 1000);
  report(`a loose ROM: native / that of ${RELEASE}`, [ms.now, ms.then], "ms", "aim: 1 or less");
  const zip = native(256, ordinaryZip(200)).slice(1);
  const counts = [instructions([NATIVE, ...zip]), instructions([join(old, ASSETS.native), ...zip])] as const;
  report(`an ordinary zip, instructions: native / that of ${RELEASE}`, counts, "million", "aim: 1 or less");
  const oneIcon = (top: string): Command => [process.execPath, join(top, "bin/nds-thumb"), "-s", "256", SMALL, OUT];
  const command = time({ now: oneIcon("."), then: oneIcon(old) }, 100);
  report(`nds-thumb IN OUT / that of ${RELEASE}`, [command.now, command.then], "ms", "aim: 1 or less");

  const jobs = {
    "cache on 2,000 zipped ROMs": ["cache", zippedCollection(2000)],
    "cache on 70,000 ROMs": ["cache", collection(70_000)],
    "export of 70,000 ROMs": ["export", collection(70_000), "-o", fresh()],
  };
  for (const [job, args] of Object.entries(jobs)) {
    const once = (top: string): Cost =>
      cost([process.execPath, join(top, "bin/nds-thumb"), ...args], { XDG_CACHE_HOME: fresh() });
    const rounds = Array.from({ length: 3 }, () => [once("."), once(old)] as const);
    const both = (what: keyof Cost): [number, number] => [
      median(rounds.map(([now]) => now[what])),
      median(rounds.map(([, then]) => then[what])),
    ];
    report(`${job} / that of ${RELEASE}`, both("seconds"), "s", "aim: 1 or less");
    report("  memory", both("megabytes"), "MB", "aim: 1 or less");
  }
}

/** The factory's sandbox sees only /usr, so an outer one lends the native program a place there. */
function factory(): void {
  const lent = "/usr/local/bin/nds-thumbnailer";
  const outer = ["bwrap", "--dev-bind", "/", "/", "--tmpfs", "/usr/local", "--ro-bind", NATIVE, lent];
  mkdirSync(join(SCRATCH, "ours/thumbnailers"), { recursive: true });
  const entry = entryFor(programExec([lent], {}), ROM_TYPES);
  writeFileSync(join(SCRATCH, "ours/thumbnailers/ours.thumbnailer"), entry);
  const times = (dataHome: string): number[] =>
    run([...outer, "test/desktop/gnome-factory.py", SMALL, "20"], { XDG_DATA_HOME: join(SCRATCH, dataHome) })
      .trim()
      .split("\n")
      .map((seconds) => 1000 * Number(seconds));
  const rounds = Array.from({ length: 5 }, () => ({ ours: times("ours"), gnome: times("none") }));
  const ms = (who: "ours" | "gnome"): number => median(rounds.flatMap((round) => round[who]));
  report("through GNOME's factory: gnome / native", [ms("gnome"), ms("ours")], "ms");
}

function batch(): void {
  const middle = (once: () => Cost): Cost => [once(), once(), once()].sort((a, b) => a.seconds - b.seconds)[1]!;
  const cache = (roms: string): Cost => middle(() => cost([...CLI, "cache", roms], { XDG_CACHE_HOME: fresh() }));
  const exportAll = (roms: string): Cost => middle(() => cost([...CLI, "export", roms, "-o", fresh()]));

  const few = collection(2000);
  const loop = 'mkdir "$2" && for rom in "$1"/*/*; do "$0" -s 256 "file://$rom" "$2/${rom##*/}.png" || exit; done';
  const gnomeSeconds = cost(["sh", "-c", loop, GNOME_NDS, few, fresh()]).seconds;
  report("2,000 ROMs: one gnome process each / cache", [gnomeSeconds, cache(few).seconds], "s", "aim: 15 or more");

  const zips = zippedCollection(2000);
  const unzipLoop = 'for zip in "$0"/*/*; do unzip -p "$zip" > /dev/null || exit; done';
  const unzipSeconds = middle(() => cost(["sh", "-c", unzipLoop, zips])).seconds;
  report("2,000 zipped ROMs: one unzip -p each / cache", [unzipSeconds, cache(zips).seconds], "s");

  const [many, most] = [collection(7000), collection(70_000)] as const;
  for (const [name, measure] of Object.entries({ cache, export: exportAll })) {
    const [less, more] = [measure(many), measure(most)];
    if (name === "cache") {
      report("7,000 ROMs: gnome at that rate / cache", [gnomeSeconds * 3.5, less.seconds], "s", "aim: 30 or more");
    }
    report(`${name}: 70,000 ROMs / 7,000`, [more.seconds, less.seconds], "s", "aim: 10 or less");
    report("  memory", [more.megabytes, less.megabytes], "MB", "aim: under 150 MB");
  }
}

/** In the benchmark's own home folder. */
function install(): void {
  const options = ["install", "--user", "--file-manager", "caja"];
  const withCache = (folder: string): Command => ["env", `XDG_CACHE_HOME=${folder}`, ...CLI, ...options];
  run(withCache(fresh()));
  const ms = time({ filled: withCache(filledCache(collection(2000), 50_000)), empty: withCache(fresh()) }, 20);
  report("a reinstall: 52,000 cached thumbnails / none", [ms.filled, ms.empty], "ms", "aim: 2 or less");
}

console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}; "gnome" is gnome-nds-thumbnailer`);
const chosen = process.argv.slice(2);
for (const [name, part] of Object.entries({ single, sizes, archives, unfinished, factory, batch, install, release })) {
  if (chosen.length === 0 || chosen.includes(name)) part();
}
