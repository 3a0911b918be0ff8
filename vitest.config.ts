import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

const cli = [process.execPath, resolve("bin/nds-thumb")];
const native = [resolve("dist/nds-thumbnailer")];
const contract = "test/contract/*.test.ts";

function project(name: string, include: string[], options = {}) {
  const timeouts = { testTimeout: 600_000, hookTimeout: 600_000 };
  return { test: { name, include, chaiConfig: { truncateThreshold: 600 }, ...timeouts, ...options } };
}

const awayFromSystem = { globalSetup: "test/support/tool-folder.ts" };
/** They all install into the one /usr/local, so they take turns. */
const onThrowawaySystem = { fileParallelism: false, provide: { isThrowawaySystem: true } };
const quick = {
  ...awayFromSystem,
  testTimeout: 30_000,
  hookTimeout: 30_000, // vitest cannot end a test that waits for a program, so that gets a limit too.
  provide: { commandTimeout: 30_000 },
  isolate: false,
  exclude: ["test/{contract,desktop,exhaustive}/**"],
};

// The command and the native program are held to one contract.
// Only `unit` and `exhaustive` run with nothing but Node.
export default defineConfig({
  test: {
    // The tests mostly wait for programs, so no core is kept back.
    maxWorkers: "100%",
    projects: [
      project("unit", ["test/**/*.test.ts"], quick),
      project("exhaustive", ["test/exhaustive/*.test.ts", contract], { ...awayFromSystem, provide: { program: cli } }),
      project("native", [contract], { ...awayFromSystem, provide: { program: native } }),
      project("desktop", ["test/desktop/*.test.ts"], onThrowawaySystem),
      project("settings", ["test/desktop/settings/*.test.ts"], onThrowawaySystem),
    ],
  },
});
