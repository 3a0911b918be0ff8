import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BREAK_OFF, killingTools } from "../support/break-off.ts";
import { setUp } from "../support/installer.ts";
import { expectSuccess } from "../support/run.ts";
import { tree } from "../support/scratch.ts";

describe("broken off after each change in turn", () => {
  it.each([[["uninstall"]], [["install", "uninstall"]]])("an install, then %j, ends clean", async (after) => {
    const { prefix, inPrefix, commandWith } = setUp();
    const isKilledAt = (STEP) => commandWith(BREAK_OFF, ["install", "--prefix", prefix], { STEP }).status === "SIGKILL";
    let step = 1;
    for (; isKilledAt(String(step)); step++) {
      for (const action of after) expectSuccess(await inPrefix(action));
      expect(tree(prefix), `after step ${step}`).toEqual(["lib/"]);
    }
    expect(step).toBeGreaterThan(30);
  });

  it("an uninstall, then another, ends clean", async () => {
    const { prefix, inPrefix } = setUp();
    let step = 1;
    for (; ; step++) {
      expectSuccess(await inPrefix("install"));
      const PATH = killingTools(step);
      const { status } = await inPrefix("uninstall", { PATH });
      if (Number(readFileSync(`${PATH}/count`, "utf8")) < step) break;
      expect(status).toBe(1);
      expectSuccess(await inPrefix("uninstall"));
      expect(tree(prefix), `after step ${step}`).toEqual(["lib/"]);
    }
    expect(step).toBeGreaterThan(30);
  });
});
