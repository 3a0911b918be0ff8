/** `npm run build`: the command, the library, the man page and the completions, all into dist/. tsc then adds the types. */
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { createProgram } from "../src/cli/command-definitions.ts";
import { ASSETS } from "../src/install/assets.ts";
import { bashCompletion, fishCompletion, zshCompletion } from "./completions.ts";
import { manPage } from "./man-page.ts";
import { packageNotices } from "./notices.ts";

function write(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

const common = { bundle: true, platform: "node", target: "node18", logLevel: "warning" } as const;

// One plain script starts fastest, and is what pkg takes.
const { metafile } = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: ASSETS.bundle,
  format: "cjs",
  minify: true,
  metafile: true,
});
write(ASSETS.notices, packageNotices(Object.keys(metafile.inputs)));

for (const [host, outfile] of Object.entries({ gjs: ASSETS.gjsScript, node: ASSETS.nodeScript })) {
  await build({
    ...common,
    entryPoints: [`src/inline/${host}.ts`],
    outfile,
    format: "iife",
    target: "es2020",
    minify: true,
  });
}

// The library is bundled too: `npm install -g git+…` loses a package's dependencies (see prepare.sh).
await build({
  ...common,
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  format: "esm",
  banner: { js: 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);' },
});
rmSync("dist/types", { recursive: true, force: true });

const program = createProgram({}, () => undefined);
write(ASSETS.manual, manPage(program));
write(ASSETS.bash, bashCompletion(program));
write(ASSETS.zsh, zshCompletion(program));
write(ASSETS.fish, fishCompletion(program));
