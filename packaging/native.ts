/** `npm run build:native`: compiles src/thumbnailer.ts to dist/nds-thumbnailer. */
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { notice, noticeFrom } from "./notices.ts";
import { ASSETS } from "../src/install/assets.ts";
import { findProgram } from "../src/system/find-program.ts";
import { buildStep } from "./step.ts";
import { checkBuilt, fetchTools, runOnNode24, TOOLS } from "./toolchain.ts";

const RUNTIME = `${TOOLS}/@scriptc/runtime`;
const GLIBC = `Copyright (C) Free Software Foundation, Inc.

The GNU C Library is linked in under the GNU Lesser General Public License,
version 2.1 or later: https://www.gnu.org/licenses/old-licenses/lgpl-2.1.html
Its source is at https://sourceware.org/glibc/. To link this program with
another version of it, run "npm run build:native" in nds-thumb's source.`;

buildStep("the native program", (scratch) => {
  // After a failure, an older build must not pass for this one.
  for (const path of [ASSETS.native, ASSETS.nativeNotices]) rmSync(path, { force: true });
  const wanted = process.env.CC ? [process.env.CC] : ["cc", "gcc", "clang"];
  const CC = wanted.map((name) => findProgram(name, process.env.PATH)).find((path) => path);
  if (!CC) throw new Error(`there is no linker (${wanted.join(", ")}); install gcc and the C library's headers`);

  fetchTools();
  const built = `${scratch}/nds-thumbnailer`;
  const env = { CC, SCRIPTC_LINKER: resolve("packaging/link.sh"), SCRIPTC_CACHE_DIR: `${scratch}/cache` };
  runOnNode24([`${TOOLS}/.bin/scriptc`, "build", "src/thumbnailer.ts", "-o", built, "--strip"], env);
  checkBuilt(built, scratch);

  const notices = [
    noticeFrom("scriptc runtime", `${RUNTIME}/LICENSE`),
    noticeFrom("Ryu, Copyright 2018 Ulf Adams", `${RUNTIME}/vendor/ryu/LICENSE-Boost`),
    noticeFrom("QuickJS-NG (Unicode tables)", `${RUNTIME}/vendor/quickjs-ng/LICENSE`),
    notice("GNU C Library", GLIBC),
  ];
  mkdirSync(dirname(ASSETS.nativeNotices), { recursive: true });
  writeFileSync(ASSETS.nativeNotices, notices.join(""));
  renameSync(built, ASSETS.native);
});
