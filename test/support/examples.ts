/** The manual's `console` blocks: each command, with what the manual says that it prints. */
import { readFileSync } from "node:fs";

export function examplesIn(page: string): { command: string; printed: RegExp }[] {
  const blocks = Array.from(readFileSync(page, "utf8").matchAll(/^```console\n(.*?)^```/gms), ([, block]) => block);
  return blocks
    .flatMap((block) => block.split(/^\$ /m).slice(1))
    .map((example) => {
      const [command, ...lines] = example.split("\n").slice(0, -1);
      return { command, printed: new RegExp(`^${lines.map(patternOf).join("")}$`) };
    });
}

/** `...` stands for any lines, and a version for any version. */
function patternOf(line: string): string {
  const escaped = line.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replace(/\d+\\\.\d+\\\.\d+/g, "[\\d.]+");
  return line === "..." ? "(.*\n)*" : `${escaped}\n`;
}
