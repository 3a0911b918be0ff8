import { symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { buildRom } from "../../fixtures/rom-builder.ts";
import { hiddenFromSandbox, openSandbox } from "../../src/file-managers/sandbox.ts";
import { tryThumbnailer } from "../../src/file-managers/trial.ts";
import { CLI } from "../support/run.ts";
import { putPrograms, scratch } from "../support/scratch.ts";

it("knows which paths the sandbox lacks", () => {
  const system = scratch({ "usr/bin/tool": "", "opt/tool": "" });
  symlinkSync(`${system}/opt/tool`, `${system}/usr/bin/link`);
  const isHidden = (path) =>
    hiddenFromSandbox([`${system}/usr/bin/tool`, "-s", system + path], { NDS_THUMB_TEST_ROOT: system });
  const paths = ["/usr/bin/tool", "/usr/no/such/file", "/opt/tool", "/usr/../opt/tool", "/usr/bin/link"];
  expect(paths.filter(isHidden)).toEqual(paths.slice(2));
});

it("tells a missing bubblewrap from one that does not start", () => {
  const open = (programs) => openSandbox({ PATH: putPrograms(scratch(), programs) });
  expect(open({})).toEqual({ command: null, complaint: null });
  expect(open({ bwrap: "echo denied >&2; exit 1" })).toEqual({ command: null, complaint: "denied" });
  const words = open({ bwrap: "" }).command.join(" ");
  expect(words).toMatch(/--ro-bind \/usr \/usr .*(--symlink \S+|--ro-bind \/bin) \/bin .*--unshare-all/);
  expect(words).toContain("--ro-bind-try /etc/alternatives /etc/alternatives");
});

it.each([
  [[...CLI, "-s", "%s", "%u", "%o"], null],
  [[...CLI, "%i", "%o"], "it drew the wrong picture"],
  [["true"], "it wrote no picture"],
  [["false"], "it ended with status 1"],
])("a trial of %j says: %s", (exec, result) => {
  expect(tryThumbnailer(exec, buildRom(), null)).toBe(result);
});

it("gives a sandboxed thumbnailer its files under the names that it will see", () => {
  const said = tryThumbnailer(["tool", "%i", "%o"], buildRom(), ["sh", "-c", 'echo "$@" >&2; exit 1', "sh"]);
  expect(said).toMatch(/^--bind \S+ \/tmp --ro-bind \S+ \/tmp\/input tool \/tmp\/input \/tmp\/out.png$/);
});
