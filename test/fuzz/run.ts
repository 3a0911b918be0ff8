/** `npm run fuzz [IN_PROCESS [NATIVE [FIRST]]]`. A find is saved in dist/, and belongs among the cases in test/support/. */
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { PNG } from "pngjs";
import { NdsThumbError, readRom, toRgba } from "../../src/index.ts";
import { randomFrom } from "../support/random.ts";
import { mutant } from "./mutate.ts";

const [inProcess = 1_000_000, native = 20_000, first = 0] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(`${tmpdir()}/nds-thumb-fuzz-`);
process.on("exit", () => rmSync(folder, { recursive: true }));

// What 7-Zip makes of a mutant is not ours to test.
process.env.PATH = folder;

function outcomeOf(input: string | Uint8Array) {
  return readRom(input).catch((error) => {
    if (error instanceof NdsThumbError) return error;
    throw error;
  });
}

async function compareWithNative(bytes: Buffer, size: number) {
  const [input, output] = [`${folder}/in`, `${folder}/out`];
  writeFileSync(input, bytes);
  rmSync(output, { force: true });
  const rom = await outcomeOf(input);
  assert.equal(rom.code, (await outcomeOf(bytes)).code, "a file and its bytes read alike");
  const run = spawnSync("dist/nds-thumbnailer", ["-s", String(size), input, output], { timeout: 10_000 });
  const failed = rom instanceof Error;
  const lines = failed ? [rom.message] : rom.warnings.map(({ message }) => `${input}: warning: ${message}`);
  assert.deepEqual(
    [run.signal ?? run.status, run.stderr.toString(), existsSync(output)],
    [failed ? 1 : 0, lines.map((line) => `nds-thumbnailer: ${line}\n`).join(""), !failed],
  );
  if (!failed) assert(PNG.sync.read(readFileSync(output)).data.equals(toRgba(rom.icon, size)), "the pixels agree");
}

const outcomes = {};
for (let number = first; number < first + Math.max(inProcess, native); number++) {
  const bytes = mutant(number);
  try {
    const rom = await outcomeOf(bytes);
    const outcome = rom.code ?? rom.warnings[0]?.code ?? (rom.animation ? "animated" : "still");
    outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    if (number < first + native) await compareWithNative(bytes, 1 + randomFrom(~number)(300));
  } catch (error) {
    writeFileSync(`dist/find-${number}.nds`, bytes);
    throw new Error(`dist/find-${number}.nds is a find`, { cause: error });
  }
}
console.table(outcomes);
console.log(`No finds in ${inProcess} inputs in process, and ${native} through the native program.`);
