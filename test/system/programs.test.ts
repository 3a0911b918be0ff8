import { expect, it, onTestFinished, vi } from "vitest";
import { findProgram } from "../../src/system/find-program.ts";
import {
  asRoot,
  errorFromRunning,
  inFolderOf,
  outputOf,
  packageCommand,
  shellQuote,
  sudoOrDoas,
  versionOf,
} from "../../src/system/programs.ts";
import { run } from "../support/run.ts";
import { putPrograms, scratch } from "../support/scratch.ts";

it("finds only programs, and only in absolute folders", () => {
  const folder = putPrograms(scratch({ text: "", "sub/x": "" }), { tool: "" });
  const found = ["tool", `${folder}/tool`, "text", "sub", "none"].map((name) => findProgram(name, `/no:${folder}`));
  expect(found).toEqual([`${folder}/tool`, `${folder}/tool`, null, null, null]);
  expect(findProgram("nds-thumb", "bin")).toBeNull();
});

it("takes a program's output only if it succeeds, and reads its version", () => {
  const env = { PATH: putPrograms(scratch(), { good: "echo good 6.7.1", bad: "echo 1.0; exit 1" }) };
  expect(["good", "bad", "none"].map((name) => outputOf(name, [], env))).toEqual(["good 6.7.1", null, null]);
  expect(["good", "bad"].map((name) => versionOf(name, env))).toEqual([607, NaN]);
});

it("asks a program for English", () => {
  const PATH = putPrograms(scratch(), { language: 'echo "${LANGUAGE:-$LC_ALL}"' });
  expect(outputOf("language", [], { PATH, LANGUAGE: "de", LC_ALL: "de_DE.UTF-8" })).toBe("C.UTF-8");
});

it.each([
  [["sh", "-c", ":"], null],
  [["sh", "-c", "echo first >&2; echo second >&2; exit 1"], "first"],
  [["sh", "-c", "exit 3"], "it ended with status 3"],
  [["sh", "-c", "kill -KILL $$"], "it ended with SIGKILL"],
  [["/no/such/program"], "no such file or folder"],
])("says of %j: %s", (command, error) => {
  expect(errorFromRunning(command)).toBe(error);
});

it("names this system's package manager, with sudo or doas unless it is root", () => {
  const env = { PATH: putPrograms(scratch(), { pacman: "", doas: "" }) };
  expect(packageCommand("tumbler", env)).toBe(`${process.getuid() === 0 ? "" : "doas "}pacman -S tumbler`);
  expect(packageCommand("tumbler", { PATH: "" })).toBe(undefined);
  expect(sudoOrDoas(env)).toBe("doas");
  expect(sudoOrDoas({ PATH: "" })).toBe(undefined);
});

it.each([
  [{}, "a"],
  [{ SUDO_UID: "0" }, "a"],
  [{ SUDO_UID: "1000" }, "sudo a"],
  [{ DOAS_USER: "player" }, "doas a"],
])("root with %j tells the reader to type `%s`", (env, command) => {
  const spy = vi.spyOn(process, "getuid").mockReturnValue(0);
  onTestFinished(() => spy.mockRestore());
  expect(asRoot("a", { ...env, PATH: "" })).toBe(command);
  expect(inFolderOf("/proc/file", "a", { ...env, PATH: "" })).toBe(command);
});

it.each(["a/b.c", "it's $(a) *", "caf\udce9 \x1b%s"])("quotes %j as one word that is safe to show", (word) => {
  expect(shellQuote(word)).toMatch(/^[ -~]+$/);
  const { bytes } = run("/", ["sh", "-c", `printf %s ${shellQuote(word)}`]);
  expect(bytes.toString("latin1")).toBe(word.replace("\udce9", "\xe9"));
});
