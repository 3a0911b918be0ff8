import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { shellQuote } from "../src/system/programs.ts";

export type Command = readonly string[];

export const SCRATCH = mkdtempSync(join(tmpdir(), "nds-thumb-bench-"));
export const OUT = join(SCRATCH, "out.png");
process.on("exit", () => rmSync(SCRATCH, { recursive: true, force: true }));

const ROUNDS = 10;

/** In a bare environment: some variables double Node's start-up. */
export function run([program = "", ...args]: Command, env: NodeJS.ProcessEnv = {}): string {
  const bare = { PATH: "/usr/local/bin:/usr/bin:/bin", HOME: SCRATCH, ...env };
  return execFileSync(program, args, { env: bare, encoding: "utf8", stdio: "pipe" });
}

export function median(values: readonly number[]): number {
  return values.toSorted((one, other) => one - other)[values.length >> 1]!;
}

/** Median milliseconds of whole processes. The commands take turns, so that a busy spell slows them all alike. */
export function time<Name extends string>(
  commands: Record<Name, Command>,
  runs: number,
  mayFail = false,
): Record<Name, number> {
  const report = join(SCRATCH, "times.json");
  const lines = Object.values<Command>(commands).map((command) => command.map(shellQuote).join(" "));
  const options = ["-N", "--warmup", "3", "--runs", String(runs / ROUNDS), "--prepare", `rm -f ${shellQuote(OUT)}`];
  const rounds = Array.from({ length: ROUNDS }, () => {
    run(["hyperfine", ...options, ...(mayFail ? ["-i"] : []), "--export-json", report, ...lines]);
    return (JSON.parse(readFileSync(report, "utf8")) as { results: { times: number[] }[] }).results;
  });
  const medianOf = (index: number): number => 1000 * median(rounds.flatMap((round) => round[index]!.times));
  return Object.fromEntries(Object.keys(commands).map((name, index) => [name, medianOf(index)])) as Record<
    Name,
    number
  >;
}

export interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

/** The time and peak memory of one run. */
export function cost(command: Command, env: NodeJS.ProcessEnv = {}): Cost {
  const report = join(SCRATCH, "memory.txt");
  const start = performance.now();
  run(["/usr/bin/time", "-f", "%M", "-o", report, ...command], env);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(readFileSync(report, "utf8")) * 1024e-6 };
}

/** In millions, by callgrind, which a busy machine does not disturb. The command may fail. */
export function instructions(command: Command): number {
  const counted = ["--tool=callgrind", `--callgrind-out-file=${join(SCRATCH, "callgrind.out")}`, ...command];
  const { stderr } = spawnSync("/usr/bin/valgrind", counted, { env: {}, encoding: "utf8" });
  return Number(/Collected : (\d+)/.exec(stderr)![1]) / 1e6;
}

export function peakMemory(command: Command): number {
  return median(Array.from({ length: 5 }, () => cost(command).megabytes));
}

/** One line: what was compared, the ratio, the two figures behind it, and the aim. */
export function report(what: string, [top, bottom]: readonly [number, number], unit: string, aim: string = ""): void {
  const figure = (value: number): string => String(Number(value.toPrecision(3)));
  const figures = `${figure(top)} / ${figure(bottom)} ${unit}`;
  console.log(`${what.padEnd(58)}${(top / bottom).toFixed(2).padStart(6)}x  ${figures.padEnd(20)}${aim}`.trimEnd());
}
