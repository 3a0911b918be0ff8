import fs, { chmodSync, symlinkSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { describe, expect, it, vi } from "vitest";
import { expectPicture } from "../support/pictures.ts";
import { buildHeader, buildRom, pattern } from "../../fixtures/rom-builder.ts";
import { call } from "../support/call.ts";
import { CLI, cli, cliWith, expectFailure, expectSuccess, run, unprivileged } from "../support/run.ts";
import { filesIn, scratch } from "../support/scratch.ts";
import { buildZip } from "../support/zip-builder.ts";

const rom = buildRom({ bannerOffset: 0x200 });

describe.each([
  { verb: "exported", args: ["export", "roms", "-o", "out"], outputs: "out" },
  { verb: "cached", args: ["cache", "-s", "128", "roms"], outputs: ".cache" },
])("$args.0", ({ verb, args, outputs }) => {
  it("ignores what is no ROM, skips what has no icon, and survives loops and FIFOs", () => {
    const bare = buildHeader({ bannerOffset: 0 });
    const folder = scratch({ "roms/a/b/1.nds": rom, "roms/caf\udce9": rom, "roms/bare.nds": bare, "roms/notes": "x" });
    symlinkSync("../..", `${folder}/roms/a/b/up`);
    symlinkSync("self", `${folder}/roms/self`);
    const { stdout } = expectSuccess(cli(folder, args, { shell: 'mkfifo roms/pipe; exec "$@"' }));
    expect(stdout).toBe(`2 ${verb}, 1 skipped (no icon), 2 ignored (not a ROM)\n`);
  });

  it("carries on after a bad ROM and after what it may not read, then exits 1", () => {
    const folder = scratch({
      "roms/a.nds": rom.subarray(0, 0x300),
      "roms/b.nds": rom,
      "roms/c/x": "",
      "roms/d.nds": rom,
    });
    for (const name of ["b.nds", "c"]) chmodSync(`${folder}/roms/${name}`, 0);
    const { status, stdout, stderr } = unprivileged(folder, CLI, args);
    chmodSync(`${folder}/roms/c`, 0o700);
    expect(status).toBe(1);
    expect(stdout).toBe(`1 ${verb}, 2 failed, 1 not searched (unreadable folder)\n`);
    expect(stderr).toMatch(/^.*a.nds: truncated.*\n.*b.nds: permission denied\n.*roms\/c\/: permission denied\n$/);
  });

  it("ignores an ordinary archive, and names one that needs a missing tool", async () => {
    const xz = Buffer.from("fd377a585a00", "hex");
    const folder = scratch({ "roms/a": await buildZip({ a: "text" }), "roms/b.xz": xz });
    const { status, stdout, stderr } = await call(folder, args, { env: { PATH: folder } });
    expect(status).toBe(1);
    expect(stdout).toBe(`0 ${verb}, 1 ignored (not a ROM), 1 failed\n`);
    expect(stderr).toMatch(/^nds-thumb: roms\/b.xz: no tool for xz is installed.*\n$/);
  });

  it("fails on a .nds that is a web page, and names the other files that were named", async () => {
    const folder = scratch({ "roms/bad.nds": "<html>", "notes.txt": "text" });
    expectFailure(await call(folder, args), "roms/bad.nds", "not a Nintendo DS ROM");
    const named = expectSuccess(
      await call(
        folder,
        args.map((arg) => (arg === "roms" ? "notes.txt" : arg)),
      ),
    );
    expect(named.stderr).toBe("nds-thumb: notes.txt: not a Nintendo DS ROM\n");
  });

  it("says which folders have no ROM", async () => {
    const folder = scratch({ "roms/sub/a.nds": rom, "texts/a.txt": "" });
    const { stderr } = expectSuccess(await call(folder, [...args, "texts", "roms/sub/"]));
    expect(stderr).toBe("nds-thumb: texts/: no Nintendo DS ROM was found in this folder\n");
  });

  it.each(["roms", "./roms", "roms/a.nds", "link", "link/../roms/"])(
    "does a file once if %s is named too",
    async (path) => {
      const folder = scratch({ "roms/a.nds": rom });
      symlinkSync("roms", `${folder}/link`);
      expect(await call(folder, [...args, path])).toMatchObject({ status: 0, stdout: `1 ${verb}\n`, stderr: "" });
      // A file manager knows the file by another URI when it is reached through the link.
      expect(filesIn(`${folder}/${outputs}`)).toHaveLength(verb === "cached" && path === "link" ? 2 : 1);
    },
  );

  it("stops at a full disk", async () => {
    const folder = scratch({ "roms/a.nds": rom, "roms/b.nds": rom });
    const { writeSync } = fs;
    const full = fs.openSync("/dev/full", "w");
    const spy = vi.spyOn(fs, "writeSync").mockImplementation((_, ...rest) => writeSync(full, ...rest));
    const { status, stdout, stderr } = await call(folder, args).finally(() => {
      spy.mockRestore();
      syncBuiltinESMExports();
      fs.closeSync(full);
    });
    expect(status).toBe(1);
    expect(stdout).toBe(`0 ${verb}, 1 failed; stopped with 1 file left\n`);
    expect(stderr).toMatch(/^.*no space left on the disk\n$/);
    expect(filesIn(`${folder}/${outputs}`)).toEqual([]);
  });

  it("gives a ROM's warnings", async () => {
    const { stderr } = expectSuccess(await call(scratch({ "roms/a.nds": rom.with(0, 1) }), args));
    expect(stderr).toBe("nds-thumb: roms/a.nds: warning: the header's CRC is stale\n");
  });

  it("stops early on Ctrl-C, and leaves only whole pictures", () => {
    const folder = scratch(Object.fromEntries(Array.from({ length: 1000 }, (_, index) => [`roms/${index}.nds`, rom])));
    const result = run(folder, [...cliWith("break-off.cjs"), ...args], { env: { STEP: "10", SIGNAL: "SIGINT" } });
    const written = filesIn(`${folder}/${outputs}`);
    expect(result.status).toBe(130);
    expect(result.stderr).toBe(`nds-thumb: interrupted: ${written.length} ${verb}\n`);
    expect(written.length).toBeGreaterThan(0);
    expect(written.length).toBeLessThan(1000);
    for (const path of written) expectPicture(`${folder}/${outputs}/${path}`, pattern(), outputs === "out" ? 32 : 128);
  });
});
