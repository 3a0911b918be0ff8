/** What takes real root and a real sudo is in test/desktop/sudo.test.ts. */
import { lchownSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { ownerOf, personOf, refuseUserLinks } from "../../src/install/account.ts";
import { scratch } from "../support/scratch.ts";

function asRoot() {
  const spy = vi.spyOn(process, "getuid").mockReturnValue(0);
  onTestFinished(() => spy.mockRestore());
}

/** A folder and a link to / in it, which are not root's. */
function usersFolder() {
  const folder = scratch();
  symlinkSync("/", `${folder}/link`);
  if (process.getuid() === 0) for (const path of [folder, `${folder}/link`]) lchownSync(path, 4242, 4242);
  return { folder, uid: statSync(folder).uid };
}

it("under sudo -E, the person is who called it, and keeps their environment", () => {
  const { folder, uid } = usersFolder();
  asRoot();
  const env = { SUDO_UID: String(uid), SUDO_GID: "77", XDG_CACHE_HOME: "/cache", HOME: folder };
  expect(personOf(env)).toEqual({ uid, gid: 77, env });
});

it("under sudo, the person gets their own home and none of root's folders", () => {
  const [, , uid, , , HOME] = /^nobody:.*/m.exec(readFileSync("/etc/passwd", "utf8"))[0].split(":");
  asRoot();
  const { env } = personOf({ SUDO_UID: uid, XDG_CACHE_HOME: "/cache", HOME: "/proc/no-home" });
  expect(env).toEqual({ SUDO_UID: uid, HOME });
});

it("under sudo, the person gets no temporary folder that is shut to them", () => {
  asRoot();
  const { env } = personOf({ SUDO_UID: "4243", HOME: "/", TMPDIR: "/proc", TMP: "/dev/shm", XDG_RUNTIME_DIR: "/proc" });
  expect(env).toEqual({ SUDO_UID: "4243", TMP: "/dev/shm" });
});

it("under doas, the person is known by name", () => {
  asRoot();
  expect(personOf({ DOAS_USER: "nobody", HOME: "/" })).toMatchObject({ uid: 65534, gid: 65534 });
  expect(personOf({ DOAS_USER: "root", HOME: "/" }).uid).toBe(0);
});

it("a place belongs to the user who has its folder, or a link on the way", () => {
  const { folder, uid } = usersFolder();
  asRoot();
  expect([`${folder}/not/yet`, `${folder}/link/usr`, "/usr/not/yet"].map((path) => ownerOf(path, {}).uid)).toEqual([
    uid,
    uid,
    0,
  ]);
  expect(personOf({ HOME: folder }).uid).toBe(uid);
  expect(() => refuseUserLinks(`${folder}/link/usr`)).toThrow("another user's link");
  expect(() => refuseUserLinks(`${folder}/other`)).not.toThrow();
});
