import { resolve } from "node:path";
import { defineConfig } from "vitest/config";

const cli = [process.execPath, resolve("bin/nds-thumb")];
const native = [resolve("dist/nds-thumbnailer")];
const contract = "test/contract/*.test.ts";
const chaiConfig = { truncateThreshold: 600 };

// Both programs are held to the one contract. Only `unit` runs with nothing but Node.
export default defineConfig({
  test: {
    projects: [
      {
        test: {
          name: "unit",
          include: ["test/*.test.ts", "test/released/*.test.ts", contract],
          provide: { program: cli },
          testTimeout: 120_000,
          chaiConfig,
        },
      },
      { test: { name: "native", include: [contract], provide: { program: native }, testTimeout: 120_000, chaiConfig } },
      { test: { name: "exhaustive", include: ["test/exhaustive/*.test.ts"], testTimeout: 600_000, chaiConfig } },
      {
        test: {
          name: "desktop",
          include: ["test/desktop/*.test.ts"],
          // They all install into the one /usr/local.
          fileParallelism: false,
          testTimeout: 600_000,
          chaiConfig,
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
