/** All that we know about scriptc, the compiler of the native program. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { notice, noticeFrom } from "./notices.ts";
import { fetchNode, fetchTools, isLocked, run } from "./toolchain.ts";

export interface Linker {
  readonly path: string;
  /** As `cc -dumpmachine` gives it. */
  readonly machine: string;
  readonly isForeign: boolean;
}

const GLIBC = `Copyright (C) Free Software Foundation, Inc.

The GNU C Library is linked in under the GNU Lesser General Public License,
version 2.1 or later: https://www.gnu.org/licenses/old-licenses/lgpl-2.1.html
Its source is at https://sourceware.org/glibc/. To link this program with
another version of it, run "npm run build:native" in nds-thumb's source.`;

/** Its command asks for Node 24; its module needs only this, which came with Node 20.17. */
const REQUIRE_ESM = "--experimental-require-module";
const CALL_COMPILE = `const [, compiler, source, options] = process.argv;
const { compile, renderDiagnostics } = await import(compiler);
const { ok, diagnostics, sourceTexts } = await compile(source, JSON.parse(options));
if (!ok) console.error(renderDiagnostics(diagnostics, sourceTexts, { color: false }));
process.exit(ok ? 0 : 1);`;

/** Returns the notices of what was linked in. */
export function compile(source: string, outPath: string, linker: Linker, scratch: string): string {
  const platform = `linux-${process.arch}-${linker.machine.endsWith("musl") ? "musl" : "gnu"}`;
  const packs = [`@scriptc/llvm-${platform}`, `@scriptc/runtime-${platform}`];
  // The C back end needs no pack, but its code unpacks archives several times more slowly.
  const backend = !linker.isForeign && packs.every(isLocked) ? "llvm" : "c";
  const core = ["@scriptc/compiler", `@typescript/typescript-linux-${process.arch}`];
  const folder = fetchTools(
    backend === "llvm"
      ? { name: "the compiler", packages: [...packs, ...core], megabytes: 54 }
      : { name: "the compiler for C", packages: core, megabytes: 20 },
  );
  const node = process.allowedNodeEnvironmentFlags.has(REQUIRE_ESM) ? process.execPath : `${fetchNode()}/bin/node`;

  console.log("Compiling the fast program that draws icons.");
  mkdirSync(`${scratch}/bin`);
  writeFileSync(`${scratch}/bin/clang`, readFileSync("packaging/as-clang.sh"), { mode: 0o755 });
  const compiler = pathToFileURL(`${folder}/@scriptc/compiler/dist/index.js`).href;
  const options = JSON.stringify({ outPath, outDir: scratch, backend, strip: true });
  run(node, [REQUIRE_ESM, "--input-type=module", "-e", CALL_COMPILE, compiler, source, options], {
    CC: linker.path,
    PATH: `${scratch}/bin:${process.env.PATH}`,
    SCRIPTC_CACHE_DIR: `${scratch}/cache`,
  });

  const runtime = `${folder}/@scriptc/runtime`;
  return [
    noticeFrom("scriptc runtime", `${runtime}/LICENSE`),
    noticeFrom("Ryu, Copyright 2018 Ulf Adams", `${runtime}/vendor/ryu/LICENSE-Boost`),
    noticeFrom("QuickJS-NG (Unicode tables)", `${runtime}/vendor/quickjs-ng/LICENSE`),
    notice("GNU C Library", GLIBC),
  ].join("");
}
