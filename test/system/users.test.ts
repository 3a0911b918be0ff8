import { expect, it, onTestFinished, vi } from "vitest";
import { expandTilde } from "../../src/system/users.ts";

it.each([
  ["~", "/home/$&"],
  ["~/apps/~", "/home/$&/apps/~"],
  ["~root/apps", "/root/apps"],
  ["~no-such-user/apps", "~no-such-user/apps"],
  ["./~/apps", "./~/apps"],
])("%s is %s", (path, expanded) => {
  expect(expandTilde(path, { HOME: "/home/$&" })).toBe(expanded);
});

it("under sudo, ~ is the home folder of whoever called it", () => {
  const spy = vi.spyOn(process, "getuid").mockReturnValue(0);
  onTestFinished(() => spy.mockRestore());
  expect(expandTilde("~/a", { HOME: "/root", DOAS_USER: "nobody" })).toBe(expandTilde("~nobody/a", {}));
});
