/** The system's users. */
import type { Env } from "./names.ts";
import { isRoot, outputOf } from "./programs.ts";

export interface User {
  readonly uid: number;
  readonly gid: number;
  readonly home: string | undefined;
}

/** sudo gives numbers, which need not be in the user database. doas gives a name. */
export function callerOfSudo({ SUDO_UID, SUDO_GID, DOAS_USER }: Env): User | null {
  if (!SUDO_UID) return DOAS_USER ? lookUpUser(DOAS_USER) : null;
  const uid = Number(SUDO_UID);
  if (!Number.isInteger(uid) || uid < 0) return null;
  const user = lookUpUser(SUDO_UID) ?? { uid, gid: uid, home: undefined };
  return SUDO_GID ? { ...user, gid: Number(SUDO_GID) } : user;
}

function lookUpUser(nameOrUid: string): User | null {
  const line = outputOf("/usr/bin/getent", ["passwd", "--", nameOrUid], {});
  if (!line) return null;
  // name:password:uid:gid:comment:home:shell
  const [, , uid, gid, , home] = line.split(":");
  return { uid: Number(uid), gid: Number(gid), home };
}

/** Replaces a leading `~` or `~name` as the user's shell would. If there is no such user, the path stays as it is. */
export function expandTilde(path: string, env: Env): string {
  return path.replace(/^~([^/]*)/, (whole, name: string) => homeOf(name, env) || whole);
}

function homeOf(name: string, env: Env): string | undefined {
  if (name !== "") return lookUpUser(name)?.home;
  const caller = isRoot() ? callerOfSudo(env) : null;
  return caller?.home ?? env.HOME;
}
