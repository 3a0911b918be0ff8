/** Bundling for Node. */
import { basename } from "node:path";
import { build, type BuildOptions, type Plugin } from "esbuild";
import { ASSETS } from "../src/install/assets.ts";

export const FOR_NODE = { bundle: true, platform: "node", target: "node18", logLevel: "warning" } as const;

/** A plain script starts fastest. Loading another with `import()` would start Node's loader of ES modules. */
export const AS_SCRIPT: BuildOptions = {
  ...FOR_NODE,
  format: "cjs",
  minify: true,
  supported: { "dynamic-import": false },
};

export const COMMAND_SOURCE = "src/cli/main.ts";

const leaveOutLargerCommands: Plugin = {
  name: "leave-out-larger-commands",
  setup(bundler) {
    const path = `./${basename(ASSETS.largerCommands)}`;
    bundler.onResolve({ filter: /\/larger-commands\.ts$/ }, () => ({ path, external: true }));
  },
};

/** Writes the command's two files. Returns the paths of all that went into them. */
export async function bundleCommand(): Promise<string[]> {
  const parts: BuildOptions[] = [
    { entryPoints: [COMMAND_SOURCE], outfile: ASSETS.bundle, plugins: [leaveOutLargerCommands] },
    { entryPoints: ["src/cli/larger-commands.ts"], outfile: ASSETS.largerCommands },
  ];
  const results = await Promise.all(parts.map((part) => build({ ...AS_SCRIPT, ...part, metafile: true })));
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}
