/** `npm run package`: gathers the builds into dist/release/. */
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { ASSETS } from "../src/install/assets.ts";
import { buildStep, RELEASE, STANDALONE } from "./step.ts";
import { run } from "./toolchain.ts";

buildStep("the packages", () => {
  rmSync(RELEASE, { recursive: true, force: true });
  mkdirSync(RELEASE);
  run("npm", ["pack", "--ignore-scripts", "--pack-destination", RELEASE]);
  copyFileSync(STANDALONE, `${RELEASE}/nds-thumb-linux-${process.arch}`);
  const notices = [ASSETS.notices, ASSETS.nativeNotices, ASSETS.nodeNotices].map((path) => readFileSync(path));
  writeFileSync(`${RELEASE}/NOTICES`, Buffer.concat(notices));
  console.log(`The packages are in ${RELEASE}/.`);
});
