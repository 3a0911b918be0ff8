import { statSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { describeErrno } from "../../src/system/errno.ts";
import { attempt, onFile, orNull, whenReady } from "../../src/system/failure.ts";
import { openFile } from "../../src/system/file.ts";
import { readMounts } from "../../src/system/mounts.ts";
import { pathsIn, readSmallFile } from "../../src/system/small-file.ts";
import { scratch } from "../support/scratch.ts";

it("names the file and the system's cause, and lets a bug through as it is", () => {
  expect(attempt(() => onFile("a\n", () => statSync("/no/such")))).toMatchObject({
    code: "io",
    message: "a\\x0A: no such file or folder",
    cause: { code: "ENOENT" },
  });
  expect(() => orNull(() => null.field)).toThrow(TypeError);
  expect(describeErrno("E30")).toBe("the file system is read-only");
  expect(describeErrno("EWHAT")).toBe("system error EWHAT");
});

it("repeats a transfer only while the pipe is not ready", () => {
  const codes = ["EPIPE", "EAGAIN", "EAGAIN"];
  const transfer = () => {
    throw Object.assign(new Error(codes.at(-1)), { code: codes.pop() });
  };
  expect(() => whenReady(transfer)).toThrow("EPIPE");
});

it("opens only regular files, and leaves none open", () => {
  const folder = scratch({ a: "text" });
  const openCount = () => pathsIn("/proc/self/fd").length;
  const before = openCount();
  expect(() => openFile(folder)).toThrow("is a folder");
  expect(() => openFile("/dev/null")).toThrow("is a pipe or device");
  expect(readSmallFile(`${folder}/a`, 2).toString()).toBe("te");
  expect(readSmallFile(folder)).toBe(null);
  expect(readSmallFile(`${folder}/b`)).toBe(null);
  expect(openCount()).toBe(before);
});

it("finds the mount that a path lies on, through links", () => {
  const folder = scratch();
  symlinkSync("/proc/self", `${folder}/link`);
  expect(readMounts()(`${folder}/link`).type).toBe("proc");
  expect(readMounts()(folder).isReadOnly).toBe(false);
});
