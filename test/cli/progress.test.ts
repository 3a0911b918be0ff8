import { expect, it } from "vitest";
import { progressLine } from "../../src/cli/progress.ts";

it.each([
  [80, "[###############---------------] 50/100"],
  [20, "[####-----] 50/100"],
  [10, "50/100"],
  [6, ""],
])("in %i columns the bar is %j", (columns, line) => {
  expect(progressLine(50, 100, columns)).toBe(line);
});
