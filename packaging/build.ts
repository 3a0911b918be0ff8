/** `npm run build`: the command, the library with its types, the man page and the completions, all into dist/. */
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { build, type Plugin } from "esbuild";
import { createProgram } from "../src/cli/program.ts";
import { ASSETS } from "../src/install/assets.ts";
import { bashCompletion, fishCompletion, zshCompletion } from "./completions.ts";
import { manPage } from "./man-page.ts";
import { packageNotices } from "./notices.ts";

function write(path: string, content: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

const common = { bundle: true, platform: "node", target: "node20", logLevel: "warning" } as const;

/** commander loads child_process, and with it net, for a kind of subcommand that we do not have. */
const leanCommander: Plugin = {
  name: "lean-commander",
  setup(bundler) {
    bundler.onLoad({ filter: /commander\/lib\/command\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace("require('node:child_process')", "undefined"),
    }));
  },
};

rmSync(dirname(ASSETS.bytecode), { recursive: true, force: true });
// One plain script starts fastest, and is what pkg takes. Its `import()`s still run only when they are reached.
const { metafile } = await build({
  ...common,
  entryPoints: ["src/cli/main.ts"],
  outfile: ASSETS.bundle,
  format: "iife",
  supported: { "dynamic-import": false },
  minify: true,
  metafile: true,
  plugins: [leanCommander],
});
write(ASSETS.notices, packageNotices(Object.keys(metafile.inputs)));

// V8 compiles a function when it is first called, so the bytecode is taken after a typical run.
const saveBytecode = `const script = new vm.Script(fs.readFileSync("${ASSETS.bundle}", "utf8"));
  process.on("exit", () => fs.writeFileSync("${ASSETS.bytecode}", script.createCachedData()));
  process.argv = ["", "", "${ASSETS.sample}", "/dev/null"];
  script.runInThisContext();`;
mkdirSync(dirname(ASSETS.bytecode));
execFileSync(process.execPath, ["-e", saveBytecode]);

// The library is bundled too: `npm install -g git+…` loses a package's dependencies (see prepare.sh).
await build({
  ...common,
  entryPoints: ["src/index.ts"],
  outfile: "dist/index.js",
  format: "esm",
  banner: { js: 'import { createRequire } from "node:module";\nconst require = createRequire(import.meta.url);' },
});
rmSync("dist/types", { recursive: true, force: true });
execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "packaging/tsconfig.types.json"], {
  stdio: "inherit",
});

const program = createProgram({}, () => undefined);
write(ASSETS.manual, manPage(program));
write(ASSETS.bash, bashCompletion(program));
write(ASSETS.zsh, zshCompletion(program));
write(ASSETS.fish, fishCompletion(program));
