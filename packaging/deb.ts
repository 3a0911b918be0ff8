/** The .deb: only what thumbnails need, with no Node. Its fixed files are in packaging/debian/. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { gzipSync } from "node:zlib";
import manifest from "../package.json" with { type: "json" };
import { ASSETS } from "../src/install/assets.ts";
import { archiveTypes, ROM_TYPES } from "../src/freedesktop/mime.ts";
import { entryFor, programExec } from "../src/install/ways.ts";
import { placesIn, prefixTarget } from "../src/install/target.ts";
import { fillTemplate } from "../src/system/template.ts";
import { run } from "./toolchain.ts";

type Files = Readonly<Record<string, Buffer | string>>;

const MAINTAINER = process.env.DEBEMAIL ?? "nds-thumb maintainers <nds-thumb@packages.invalid>";

export function buildDeb(scratch: string, outputFolder: string): void {
  const places = placesIn(prefixTarget("/usr", {}));
  const read = (path: string): string => readFileSync(path, "utf8");
  const gzip = (text: string): Buffer => gzipSync(text, { level: 9 });
  const date = new Date(Number(process.env.SOURCE_DATE_EPOCH) * 1000 || Date.now());
  const values = { VERSION: manifest.version, MAINTAINER, DATE: date.toUTCString().replace("GMT", "+0000") };
  const debian = (name: string, more = {}): string =>
    fillTemplate(read(`packaging/debian/${name}`), { ...values, ...more });

  const payload: Files = {
    [places.native]: readFileSync(ASSETS.native),
    [places.entry]: entryFor(programExec([places.native], "zip"), [...ROM_TYPES, ...archiveTypes("zip")]),
    [places.mimePackage]: read(ASSETS.mimePackage),
    [`${places.nativeManual}.gz`]: gzip(read(ASSETS.nativeManual)),
    [`${places.notices}.gz`]: gzip(read(ASSETS.nativeNotices)),
    "/usr/share/doc/nds-thumb/copyright": debian("copyright", { LICENSE: read("LICENSE").trim() }),
    "/usr/share/doc/nds-thumb/changelog.gz": gzip(debian("changelog")),
    "/usr/share/lintian/overrides/nds-thumb": debian("lintian-overrides"),
  };
  const md5 = (content: Buffer | string): string => createHash("md5").update(content).digest("hex");
  const sizes = Object.values(payload).map((content) => Math.ceil(content.length / 1024));
  const control: Files = {
    "/DEBIAN/control": debian("control", {
      ARCH: execFileSync("dpkg", ["--print-architecture"], { encoding: "utf8" }).trim(),
      SIZE: String(sizes.reduce((sum, size) => sum + size)),
    }),
    "/DEBIAN/md5sums": Object.entries(payload)
      .map(([path, content]) => `${md5(content)}  ${path.slice(1)}\n`)
      .join(""),
    "/DEBIAN/preinst": debian("preinst"),
    "/DEBIAN/postrm": debian("postrm"),
  };

  process.umask(0o022);
  for (const [path, content] of Object.entries({ ...payload, ...control })) {
    mkdirSync(dirname(`${scratch}/root${path}`), { recursive: true });
    writeFileSync(`${scratch}/root${path}`, content, { mode: /\/bin\/|preinst|postrm/.test(path) ? 0o755 : 0o644 });
  }
  run("dpkg-deb", ["--root-owner-group", "-Zxz", "--build", `${scratch}/root`, outputFolder]);
}
