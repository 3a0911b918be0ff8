import { resolve } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { cloneInto, newUser, root, sharedCommand, UID } from "./machine.ts";

it("`npm test` passes for a user who owns /usr/local and has installed there, and changes neither", () => {
  const user = newUser();
  cloneInto(user);
  root(`cp -r ${resolve("node_modules")} ${user.home}/clone`);
  user.own();
  const ownUsrLocal = (uid) => root(`find /usr/local -maxdepth 3 -type d -exec chown ${uid} {} +`);
  ownUsrLocal(UID);
  onTestFinished(() => {
    user.sh("nds-thumb uninstall");
    ownUsrLocal(0);
  });
  user.run([...sharedCommand(), "install", "--background", "white"]);

  const state = () => root(`find /usr/local ${user.home}/.local ${user.home}/.cache -printf '%p %C@\\n' 2>&1 || :`);
  const before = state();
  user.sh("cd clone; npm test");
  expect(state()).toBe(before);
});
