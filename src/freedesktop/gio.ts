import { type Env, glibUri } from "../system/names.ts";
import { outputOf } from "../system/programs.ts";

const PATHS_A_CALL = 200;

/** One of GLib's attributes for each of these files; null where it has none, or cannot be asked. */
export function askGio(attribute: string, paths: readonly string[], env: Env): (string | null)[] {
  // Without this variable, as under sudo, GLib would make ~/.cache.
  const gioEnv = { XDG_RUNTIME_DIR: "/dev/null", ...env };
  const values: (string | null)[] = [];
  for (let at = 0; at < paths.length; at += PATHS_A_CALL) {
    const uris = paths.slice(at, at + PATHS_A_CALL).map(glibUri);
    const output = outputOf("gio", ["info", "-a", attribute, ...uris], gioEnv) ?? "";
    // A file's part of the output starts with its URI.
    const parts = output.split(/^uri: /m).slice(1);
    const isWhole = parts.length === uris.length;
    values.push(...uris.map((_, index) => (isWhole ? valueIn(parts[index]!, attribute) : null)));
  }
  return values;
}

function valueIn(part: string, attribute: string): string | null {
  const label = `  ${attribute}: `;
  const line = part.split("\n").findLast((each) => each.startsWith(label));
  return line?.slice(label.length) ?? null;
}
