/** The settings that Nautilus and its two forks share, each under schemas of its own. */
import { archiveTypes, filesOfType, ROM_TYPES } from "../freedesktop/mime.ts";
import type { Env } from "../system/names.ts";
import { outputOf, shellQuote } from "../system/programs.ts";
import { GVFS_MOUNT, localOnly, type Blocker, type Settings } from "./profile.ts";

export function gsetting(schema: string, key: string, env: Env): string | null {
  return outputOf("gsettings", ["get", schema, key], env);
}

export function gsettingsPreviews(preferences: string, thumbnailers: string): (type: string, env: Env) => Settings {
  const show = (scope: string): string => `gsettings set ${preferences} show-image-thumbnails ${scope}`;

  function switchedOff(type: string, env: Env): Blocker[] {
    const off: Blocker[] = [];
    if (gsetting(thumbnailers, "disable-all", env) === "true") {
      off.push({
        text: "previews by other programs are switched off",
        fix: `gsettings set ${thumbnailers} disable-all false`,
      });
    }
    const disabled: string[] = gsetting(thumbnailers, "disable", env)?.match(/'[^']*'/g) ?? [];
    if (disabled.includes(`'${type}'`)) {
      // The same command for every type of ours, or a later one would undo an earlier.
      const rest = disabled.filter((each) => ![...ROM_TYPES, ...archiveTypes("all")].includes(each.slice(1, -1)));
      const fix = `gsettings set ${thumbnailers} disable ${shellQuote(`[${rest.join(", ")}]`)}`;
      off.push({ text: `previews of ${filesOfType(type)} are switched off`, fix });
    }
    return off;
  }

  return (type, env) => {
    const scope = gsetting(preferences, "show-image-thumbnails", env);
    const never =
      scope === "'never'" ? [{ text: "previews are off", fix: show("local-only"), yieldsToFolder: true }] : [];
    const remote = scope === "'always'" ? null : { ...localOnly(show("always")), yieldsToFolder: true };
    return {
      off: [...never, ...switchedOff(type, env)],
      isUnreadable: scope === null,
      sizeLimit: null,
      remoteMounts: GVFS_MOUNT,
      remote,
    };
  };
}
