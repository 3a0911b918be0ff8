import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Imports point one way: each folder of src/ may use only those after it. */
const LAYERS = [
  ...["cli", "inline", "doctor", "install", "file-managers", "freedesktop"],
  ...["output", "input", "system", "image", "rom", "bytes"],
];
const NO_IO = ["image", "rom", "bytes"];

export default defineConfig(
  { ignores: ["dist", "**/node_modules"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["src/**/*.ts", "bench/*.ts", "packaging/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["**/*.cjs", "bin/nds-thumb"],
    languageOptions: { globals: { process: "readonly", __dirname: "readonly" }, sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  LAYERS.slice(1).map((layer) => {
    const above = LAYERS.slice(0, LAYERS.indexOf(layer)).map((name) => `**/${name}/**`);
    const group = NO_IO.includes(layer) ? [...above, "node:*", "!node:zlib"] : above;
    return { files: [`src/${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns: [{ group }] }] } };
  }),
);
