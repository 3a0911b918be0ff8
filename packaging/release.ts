/** `npm run package`: gathers the builds into dist/release/. */
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { ASSETS } from "../src/install/assets.ts";
import { buildDeb } from "./deb.ts";
import { buildStep } from "./step.ts";
import { run, STANDALONE } from "./toolchain.ts";

const RELEASE = "dist/release";

buildStep("the packages", (scratch) => {
  rmSync(RELEASE, { recursive: true, force: true });
  mkdirSync(RELEASE);
  run("npm", ["pack", "--ignore-scripts", "--pack-destination", RELEASE]);
  copyFileSync(STANDALONE, `${RELEASE}/nds-thumb-linux-${process.arch}`);
  const notices = [ASSETS.notices, ASSETS.nativeNotices, ASSETS.nodeNotices].map((path) => readFileSync(path));
  writeFileSync(`${RELEASE}/NOTICES`, Buffer.concat(notices));
  buildDeb(scratch, RELEASE);
  console.log(`The packages are in ${RELEASE}/.`);
});
