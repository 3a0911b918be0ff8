/** `npm run build:standalone`: the built command, Node and every asset in one executable. */
import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { buildSync } from "esbuild";
import { AS_SCRIPT, COMMAND_SOURCE } from "./bundle.ts";
import { noticeFrom } from "./notices.ts";
import { ASSETS } from "../src/install/assets.ts";
import { buildStep, checkBuilt, STANDALONE } from "./step.ts";
import { fetchNode, fetchTools, run } from "./toolchain.ts";

buildStep("the standalone executable", (scratch) => {
  rmSync(STANDALONE, { force: true });
  const tools = fetchTools({ name: "pkg", packages: ["@yao-pkg/pkg"], megabytes: 10 });
  const node = fetchNode();
  writeFileSync(ASSETS.nodeNotices, noticeFrom("Node.js", `${node}/LICENSE`));

  const output = `${scratch}/nds-thumb`;
  // pkg takes one script, and keeps it compiled, so there is nothing to gain from two.
  const script = `${scratch}/nds-thumb.cjs`;
  buildSync({ ...AS_SCRIPT, entryPoints: [COMMAND_SOURCE], outfile: script });
  const assets = Object.values(ASSETS).filter((asset) => !asset.endsWith(".cjs") && existsSync(asset));
  const options = {
    targets: [{ nodeRange: "node24", platform: "linux", arch: process.arch, output }],
    // pkg's command line would download a Node; its module can take the one that it runs on.
    useLocalNode: true,
    seaConfig: { useCodeCache: true, assets: Object.fromEntries(assets.map((asset) => [asset, resolve(asset)])) },
  };
  const call = "const [, pkg, entry, options] = process.argv; require(pkg).default(entry, JSON.parse(options))";
  const sea = `${tools}/@yao-pkg/pkg/lib-es5/sea`;
  run(`${node}/bin/node`, ["--input-type=commonjs", "-e", call, sea, script, JSON.stringify(options)]);
  checkBuilt([output], scratch);
  renameSync(output, STANDALONE);
});
