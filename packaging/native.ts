/** `npm run build:native`: compiles src/thumbnailer.ts to dist/nds-thumbnailer. CC may name a cross compiler. */
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { machine as hostProcessor } from "node:os";
import { dirname } from "node:path";
import { ASSETS } from "../src/install/assets.ts";
import { findProgram } from "../src/system/find-program.ts";
import { outputOf } from "../src/system/programs.ts";
import { compile } from "./scriptc.ts";
import { buildStep, checkBuilt } from "./step.ts";

buildStep("the native program", (scratch) => {
  // After a failure, an older build must not pass for this one.
  for (const path of [ASSETS.native, ASSETS.nativeNotices]) rmSync(path, { force: true });
  const wanted = process.env.CC ? [process.env.CC] : ["cc", "gcc", "clang"];
  const path = wanted.map((name) => findProgram(name, process.env.PATH)).find((found) => found);
  const machine = path && outputOf(path, ["-dumpmachine"], { PATH: process.env.PATH });
  if (!machine) throw new Error(`there is no linker (${wanted.join(", ")}); install gcc and the C library's headers`);
  const processor = machine.split("-")[0]!;
  const isForeign = processor !== hostProcessor();

  const built = `${scratch}/nds-thumbnailer`;
  const notices = compile("src/thumbnailer.ts", built, { path, machine, isForeign }, scratch);
  checkBuilt(isForeign ? [`qemu-${processor}`, built] : [built], scratch);
  mkdirSync(dirname(ASSETS.nativeNotices), { recursive: true });
  writeFileSync(ASSETS.nativeNotices, notices);
  renameSync(built, ASSETS.native);
});
