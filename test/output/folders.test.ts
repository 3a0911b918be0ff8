import { symlinkSync } from "node:fs";
import { it } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { call } from "../support/call.ts";
import { expectFailure } from "../support/run.ts";
import { scratch } from "../support/scratch.ts";

it.each([
  ["cache a.nds", ".cache"],
  ["install --user", ".local"],
])("`%s` calls a dead link at %s by its name", async (line, name) => {
  const home = scratch({ "a.nds": buildRom() });
  symlinkSync("gone", `${home}/${name}`);
  expectFailure(await call(home, line.split(" ")), `${home}/${name}`, "is a link to a folder that is gone");
});
