import { describe, expect, it } from "vitest";
import { setUp } from "../support/installer.ts";
import { cliWith, expectSuccess } from "../support/run.ts";
import { tree } from "../support/scratch.ts";

describe("broken off after each change in turn", () => {
  it.each([
    { before: [], broken: "install", after: ["uninstall"] },
    { before: [], broken: "install", after: ["install", "uninstall"] },
    { before: ["install"], broken: "uninstall", after: ["uninstall"] },
  ])("$broken, then $after, ends clean", ({ before, broken, after }) => {
    const { prefix, inPrefix } = setUp();
    const node = cliWith("break-off.cjs").slice(0, -1);
    let step = 1;
    for (; ; step++) {
      for (const action of before) expectSuccess(inPrefix(action));
      if (inPrefix(broken, { STEP: String(step) }, node).status !== "SIGKILL") break;
      for (const action of after) expectSuccess(inPrefix(action));
      expect(tree(prefix), `after step ${step}`).toEqual(["lib/"]);
    }
    expect(step).toBeGreaterThan(30);
  });
});
