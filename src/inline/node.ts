/** Run as `node -e SCRIPT`. */
import { writeFileSync } from "node:fs";
import { fileSource, openFile } from "../system/file.ts";
import { draw } from "./draw.ts";

process.exitCode = draw(process.argv.slice(1), {
  open: (path) => fileSource(openFile(path)),
  write: writeFileSync,
  complain: console.error,
});
