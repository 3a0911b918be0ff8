/** The links that a file manager's own settings can break. */
import { readFileSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { readSmallFile } from "../system/small-file.ts";
import { orNull } from "../system/failure.ts";
import { type Env, isWithin, realPath, toBytes, toName } from "../system/names.ts";
import { shellQuote } from "../system/programs.ts";
import type { FileManager } from "../freedesktop/choices.ts";
import { DISPLAY_NAMES, LIFT_NEMO_LIMIT } from "../file-managers/detect.ts";
import { readGroup } from "../freedesktop/key-file.ts";
import { configFolders, configHome } from "../freedesktop/xdg.ts";
import { ask, broken, type Finding, mendedByCache, note, ok, type Patient } from "./finding.ts";

type Scope = "never" | "local-only" | "always";

/** Which files a file manager makes thumbnails for, and the command that changes it. */
interface Previews {
  readonly scope: Scope;
  change(scope: Scope): string;
}

const SCHEMAS: Readonly<Partial<Record<FileManager, { preferences: string; thumbnailers: string }>>> = {
  nautilus: { preferences: "org.gnome.nautilus.preferences", thumbnailers: "org.gnome.desktop.thumbnailers" },
  nemo: { preferences: "org.nemo.preferences", thumbnailers: "org.cinnamon.desktop.thumbnailers" },
  caja: { preferences: "org.mate.caja.preferences", thumbnailers: "org.mate.thumbnailers" },
};

const NETWORK_FILE_SYSTEMS = /^(nfs4?|cifs|smb3|ceph|afs|9p|davfs|fuse\.(sshfs|gvfsd-fuse|rclone|davfs2?|kio-fuse))$/;
/** KIO has read thumbnailer entries since August 2024. */
const FIRST_DOLPHIN_WITH_ENTRIES = 24.08;

function gsetting(schema: string, key: string, env: Env): string | null {
  return ask("gsettings", ["get", schema, key], env);
}

function previewsOf({ manager, env }: Patient): Previews | null {
  if (manager === "thunar") return thunarPreviews(env);
  if (manager === "pcmanfm") return pcmanfmPreviews(env);
  const schema = manager && SCHEMAS[manager]?.preferences;
  const scope = schema && gsetting(schema, "show-image-thumbnails", env)?.replaceAll("'", "");
  return scope
    ? { scope: scope as Scope, change: (to) => `gsettings set ${schema} show-image-thumbnails ${to}` }
    : null;
}

/** Reads the file, because asking xfconf would start its daemon. */
function thunarPreviews(env: Env): Previews {
  const values = {
    never: "THUNAR_THUMBNAIL_MODE_NEVER",
    "local-only": "THUNAR_THUMBNAIL_MODE_ONLY_LOCAL",
    always: "THUNAR_THUMBNAIL_MODE_ALWAYS",
  };
  const xml = readSmallFile(`${configHome(env)}/xfce4/xfconf/xfce-perchannel-xml/thunar.xml`)?.toString() ?? "";
  return {
    scope: (["never", "always"] as const).find((scope) => xml.includes(`"${values[scope]}"`)) ?? "local-only",
    change: (to) => `xfconf-query -c thunar -p /misc-thumbnail-mode -n -t string -s ${values[to]}`,
  };
}

function pcmanfmPreviews(env: Env): Previews {
  const files = configFolders(env).map((folder) => `${folder}/libfm/libfm.conf`);
  const setting = (group: string, key: string): string | undefined =>
    files.map((file) => readGroup(file, group).get(key)).find((value) => value !== undefined);
  const local = setting("config", "thumbnail_local") === "0" ? "always" : "local-only";
  // A group may appear twice, and then the later key counts.
  const append = (lines: string): string =>
    `mkdir -p ${shellQuote(dirname(files[0]!))} && printf '${lines}' >> ${shellQuote(files[0]!)}`;
  return {
    scope: setting("ui", "show_thumbnail") === "0" ? "never" : local,
    change: (to) => append(to === "always" ? "\\n[config]\\nthumbnail_local=0\\n" : "\\n[ui]\\nshow_thumbnail=1\\n"),
  };
}

export function checkPreviews(type: string, patient: Patient): Finding {
  const { manager, env } = patient;
  if (manager === "dolphin")
    return note("not checked: in Dolphin's settings, the type may need ticking under Previews");
  const previews = previewsOf(patient);
  if (!manager || !previews) return note("not checked: the file manager's settings cannot be read");
  const name = DISPLAY_NAMES[manager];
  if (previews.scope === "never") return broken(`previews are off in ${name}`, previews.change("local-only"));

  const schema = SCHEMAS[manager]?.thumbnailers;
  if (schema && gsetting(schema, "disable-all", env) === "true") {
    return broken("all thumbnailers are switched off", `gsettings set ${schema} disable-all false`);
  }
  const disabled: string[] = (schema && gsetting(schema, "disable", env)?.match(/'[^']*'/g)) || [];
  if (disabled.includes(`'${type}'`)) {
    const rest = `[${disabled.filter((each) => each !== `'${type}'`).join(", ")}]`;
    return broken(`thumbnails of ${type} are switched off`, `gsettings set ${schema} disable ${shellQuote(rest)}`);
  }
  return ok(`previews are on in ${name}`);
}

export function checkNemoLimit({ rom, cached, env }: Patient): Finding {
  const limit = Number(/\d+$/.exec(gsetting("org.nemo.preferences", "thumbnail-limit", env) ?? "")?.[0] ?? 1024 ** 2);
  // Without a ROM, go by the largest cartridge.
  const size = rom ? (orNull(() => statSync(toBytes(rom)).size) ?? 0) : 512 * 1024 ** 2;
  const rule = `Nemo skips files over ${Number((limit / 1024 ** 2).toFixed(2))} MiB`;
  if (size <= limit) return ok(`${rule}, which is enough`);
  return cached ? ok(`${rule}, but the cache has this one's thumbnail`) : broken(rule, LIFT_NEMO_LIMIT);
}

export function checkLocation(rom: string, patient: Patient): Finding {
  const fileSystem = fileSystemOf(rom);
  if (!NETWORK_FILE_SYSTEMS.test(fileSystem)) return ok("on a local disk");
  const previews = previewsOf(patient);
  const where = `on a network share (${fileSystem})`;
  if (previews?.scope === "always") return ok(`${where}, and previews are on for those`);
  const fault = `${where}, and only local files get thumbnails`;
  return previews ? broken(fault, previews.change("always")) : mendedByCache(patient, fault);
}

function fileSystemOf(path: string): string {
  const real = orNull(() => realPath(path)) ?? path;
  const mounts = (orNull(() => readFileSync("/proc/self/mounts", "latin1")) ?? "").split("\n").map((line) => {
    const [, escaped = "", type = ""] = line.split(" ");
    const folder = escaped.replace(/\\(\d{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
    return { folder: toName(Buffer.from(folder, "latin1")), type };
  });
  // A later mount covers an earlier one.
  return mounts.findLast(({ folder }) => folder && isWithin(folder, real))?.type ?? "";
}

export function checkDolphin({ env }: Patient): Finding {
  const answer = ask("dolphin", ["--version"], { ...env, QT_QPA_PLATFORM: "offscreen" });
  const version = /dolphin (\d+\.\d+)/.exec(answer ?? "")?.[1];
  if (!version) return note("not checked: Dolphin does not tell its version");
  if (Number(version) >= FIRST_DOLPHIN_WITH_ENTRIES) return ok(`Dolphin ${version} reads thumbnailer entries`);
  return broken(`Dolphin ${version} ignores thumbnailer entries; upgrade it to ${FIRST_DOLPHIN_WITH_ENTRIES} or later`);
}
