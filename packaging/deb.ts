/** `npm run build:deb`: packs what is built, for the native program's processor. The fixed files are in debian/. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, relative } from "node:path";
import { gzipSync } from "node:zlib";
import manifest from "../package.json" with { type: "json" };
import { archiveTypes, ROM_TYPES } from "../src/freedesktop/mime.ts";
import { ASSETS, readAsset } from "../src/install/assets.ts";
import { commandOnNode } from "../src/install/contents.ts";
import { PACKAGE_LIB } from "../src/install/installs.ts";
import type { PlannedFile } from "../src/install/put-file.ts";
import { placesIn, prefixTarget } from "../src/install/target.ts";
import { entryFor, programExec } from "../src/install/backends.ts";
import { fillTemplate } from "../src/system/template.ts";
import { buildStep, RELEASE } from "./step.ts";
import { run } from "./toolchain.ts";

const NATIVE_LINK = `${PACKAGE_LIB}/${ASSETS.native}`;
/** By the ELF header's number for the processor. */
const ARCHITECTURES: Readonly<Record<number, string>> = { 0x3e: "amd64", 0xb7: "arm64" };
const places = placesIn(prefixTarget("/usr", {}));

/** DEBEMAIL is a bare address, or one with a name. */
function maintainer({ DEBEMAIL = "nds-thumb@packages.invalid", DEBFULLNAME }: NodeJS.ProcessEnv): string {
  return DEBEMAIL.includes("<") ? DEBEMAIL : `${DEBFULLNAME || "nds-thumb maintainers"} <${DEBEMAIL}>`;
}

function debian(name: string, values: Record<string, string> = {}): string {
  const date = new Date(Number(process.env.SOURCE_DATE_EPOCH) * 1000 || Date.now());
  const DATE = date.toUTCString().replace("GMT", "+0000");
  const common = { VERSION: manifest.version, MAINTAINER: maintainer(process.env), DATE };
  return fillTemplate(readFileSync(`packaging/debian/${name}`, "utf8"), { ...common, ...values });
}

function payload(): PlannedFile[] {
  const gzip = (...parts: Buffer[]): Buffer => gzipSync(Buffer.concat(parts), { level: 9 });
  const documents = {
    [places.entry]: entryFor(programExec([places.native], {}), [...ROM_TYPES, ...archiveTypes("zip")]),
    [places.mimePackage]: readAsset(ASSETS.mimePackage),
    [`${places.manual}.gz`]: gzip(readAsset(ASSETS.manual)),
    [`${places.nativeManual}.gz`]: gzip(readAsset(ASSETS.nativeManual)),
    [places.bash]: readAsset(ASSETS.bash),
    [places.fish]: readAsset(ASSETS.fish),
    "/usr/share/zsh/vendor-completions/_nds-thumb": readAsset(ASSETS.zsh),
    [`${places.notices}.gz`]: gzip(readAsset(ASSETS.notices), readAsset(ASSETS.nativeNotices)),
    "/usr/share/doc/nds-thumb/copyright": debian("copyright", { LICENSE: readFileSync("LICENSE", "utf8").trim() }),
    "/usr/share/doc/nds-thumb/changelog.gz": gzip(Buffer.from(debian("changelog"))),
    "/usr/share/lintian/overrides/nds-thumb": debian("lintian-overrides"),
  };
  return [
    { path: places.native, content: readAsset(ASSETS.native), executable: true },
    ...commandOnNode(places.command, PACKAGE_LIB, "/usr/bin/node", 0).filter(({ path }) => path !== NATIVE_LINK),
    ...Object.entries(documents).map(([path, content]) => ({ path, content })),
  ];
}

function controlFiles(files: readonly PlannedFile[]): PlannedFile[] {
  const ARCH = ARCHITECTURES[readAsset(ASSETS.native).readUInt16LE(0x12)];
  if (!ARCH) throw new Error("the native program is for neither amd64 nor arm64");
  const SIZE = String(files.reduce((sum, { content }) => sum + Math.ceil(content.length / 1024), 0));
  const sums = files.map(
    ({ path, content }) => `${createHash("md5").update(content).digest("hex")}  ${path.slice(1)}\n`,
  );
  return [
    { path: "/DEBIAN/control", content: debian("control", { ARCH, SIZE }) },
    { path: "/DEBIAN/md5sums", content: sums.join("") },
    ...["preinst", "postrm"].map((name) => ({ path: `/DEBIAN/${name}`, content: debian(name), executable: true })),
  ];
}

buildStep("the .deb", (scratch) => {
  const root = `${scratch}/root`;
  const files = payload();
  process.umask(0o022);
  for (const { path, content, executable } of [...files, ...controlFiles(files)]) {
    mkdirSync(dirname(root + path), { recursive: true });
    writeFileSync(root + path, content, { mode: executable || path.endsWith(".sh") ? 0o755 : 0o644 });
  }
  symlinkSync(relative(dirname(NATIVE_LINK), places.native), root + NATIVE_LINK);
  mkdirSync(RELEASE, { recursive: true });
  run("dpkg-deb", ["--root-owner-group", "-Zxz", "--build", root, RELEASE]);
});
