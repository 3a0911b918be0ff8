import type { Env } from "./names.ts";

/** A fixed path of this system, such as /usr/local. The tests move them all, to keep away from real installs. */
export function systemPath(path: string, env: Env): string {
  return (env.NDS_THUMB_TEST_ROOT ?? "") + path;
}
