import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { killingTools } from "../support/break-off.ts";
import { setUp } from "../support/installer.ts";
import { cliWith, expectSuccess } from "../support/run.ts";
import { tree } from "../support/scratch.ts";

describe("broken off after each change in turn", () => {
  it.each([[["uninstall"]], [["install", "uninstall"]]])("an install, then %j, ends clean", (after) => {
    const { prefix, inPrefix } = setUp();
    const node = cliWith("break-off.cjs").slice(0, -1);
    let step = 1;
    for (; inPrefix("install", { STEP: String(step) }, node).status === "SIGKILL"; step++) {
      for (const action of after) expectSuccess(inPrefix(action));
      expect(tree(prefix), `after step ${step}`).toEqual(["lib/"]);
    }
    expect(step).toBeGreaterThan(30);
  });

  it("an uninstall, then another, ends clean", () => {
    const { prefix, inPrefix } = setUp();
    let step = 1;
    for (; ; step++) {
      expectSuccess(inPrefix("install"));
      const PATH = killingTools(step);
      const { status } = inPrefix("uninstall", { PATH });
      if (Number(readFileSync(`${PATH}/count`, "utf8")) < step) break;
      expect(status).toBe(1);
      expectSuccess(inPrefix("uninstall"));
      expect(tree(prefix), `after step ${step}`).toEqual(["lib/"]);
    }
    expect(step).toBeGreaterThan(30);
  });
});
