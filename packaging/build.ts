/** `npm run build`: the command, the library, the man page and the completions, all into dist/. tsc then adds the types. */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build } from "esbuild";
import { createProgram } from "../src/cli/command-definitions.ts";
import { ASSETS } from "../src/install/assets.ts";
import { bundleCommand, FOR_NODE } from "./bundle.ts";
import { bashCompletion, fishCompletion, zshCompletion } from "./completions.ts";
import { manPage } from "./man-page.ts";
import { packageNotices } from "./notices.ts";

function write(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

write(ASSETS.notices, packageNotices(await bundleCommand()));

for (const [host, outfile] of Object.entries({ gjs: ASSETS.gjsScript, node: ASSETS.nodeScript })) {
  await build({
    ...FOR_NODE,
    entryPoints: [`src/inline/${host}.ts`],
    outfile,
    format: "iife",
    target: "es2020",
    minify: true,
  });
}

// The library is bundled too: `npm install -g git+…` loses a package's dependencies (see prepare.sh).
await build({
  ...FOR_NODE,
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  format: "esm",
  banner: { js: 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);' },
});

const program = createProgram({}, () => undefined);
write(ASSETS.manual, manPage(program));
write(ASSETS.bash, bashCompletion(program));
write(ASSETS.zsh, zshCompletion(program));
write(ASSETS.fish, fishCompletion(program));
