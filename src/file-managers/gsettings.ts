/** The settings that Nautilus and its two forks share, each under schemas of its own. */
import type { Env } from "../system/names.ts";
import { ask, shellQuote } from "../system/programs.ts";
import { localOnly, type Obstacle, type Settings } from "./profile.ts";

export function gsetting(schema: string, key: string, env: Env): string | null {
  return ask("gsettings", ["get", schema, key], env);
}

export function gsettingsPreviews(preferences: string, thumbnailers: string): (type: string, env: Env) => Settings {
  const show = (scope: string): string => `gsettings set ${preferences} show-image-thumbnails ${scope}`;

  function switchedOff(type: string, env: Env): Obstacle | null {
    if (gsetting(thumbnailers, "disable-all", env) === "true") {
      return { text: "all thumbnailers are switched off", fix: `gsettings set ${thumbnailers} disable-all false` };
    }
    const disabled: string[] = gsetting(thumbnailers, "disable", env)?.match(/'[^']*'/g) ?? [];
    if (!disabled.includes(`'${type}'`)) return null;
    const rest = shellQuote(`[${disabled.filter((each) => each !== `'${type}'`).join(", ")}]`);
    return { text: `thumbnails of ${type} are switched off`, fix: `gsettings set ${thumbnailers} disable ${rest}` };
  }

  return (type, env) => {
    const scope = gsetting(preferences, "show-image-thumbnails", env);
    const off = scope === "'never'" ? { text: "previews are off", fix: show("local-only") } : switchedOff(type, env);
    const remote = scope === "'always'" ? null : localOnly(show("always"));
    return { off: off ?? (scope === null ? "unreadable" : null), sizeLimit: null, remote };
  };
}
