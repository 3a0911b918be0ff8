/** Installs to start a test from. */
import { cpSync, existsSync, readFileSync } from "node:fs";
import { call } from "./call.ts";
import { putRelease, setUp } from "./installer.ts";
import { expectSuccess } from "./run.ts";
import { filesIn, scratch } from "./scratch.ts";

/** With `data`, it is a user's install that had XDG_DATA_HOME set to that folder. */
export function releasedInstall(release, { entry, data = ".local/share" } = {}) {
  const home = scratch();
  const prefix = `${home}/.local`;
  putRelease(release, prefix, { data: `${home}/${data}`, entry });
  const run = async (...args) => expectSuccess(await call(home, [...args, "--user"], { env: { PATH: home } }));
  return { home, prefix, run };
}

export const copy = (from, to) => cpSync(from, to, { recursive: true });
export const contentsOf = (folder) =>
  existsSync(folder) ? filesIn(folder).map((path) => [path, readFileSync(`${folder}/${path}`, "latin1")]) : [];

/** A user's install, whose home folder has since gone from `old` to `now`. */
export async function relocatedHome(release, relocate) {
  const [{ command }, top] = [setUp(), scratch()];
  const [old, now] = [`${top}/old`, `${top}/new one`];
  const inHome = (HOME, action) => command([action, "--user"], { HOME, XDG_DATA_HOME: `${HOME}/data` });
  if (release === "this release") expectSuccess(await inHome(old, "install"));
  else putRelease(release, `${old}/.local`, { data: `${old}/data` });
  relocate(old, now);
  return { old, now, before: contentsOf(old), inHome };
}
