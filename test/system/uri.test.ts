import { expect, it } from "vitest";
import { fromFileUri, isUri, toFileUri } from "../../src/system/uri.ts";

it("escapes exactly what GLib escapes", () => {
  const ascii = Uint8Array.from({ length: 0x60 }, (_, at) => at + 0x20);
  // From g_filename_to_uri.
  expect(toFileUri(Buffer.concat([Buffer.from("/\x01é"), ascii]))).toBe(
    "file:///%01%C3%A9%20!%22%23$%25&'()*+,-./0123456789:%3B%3C=%3E%3F@ABCDEFGHIJKLMNOPQRSTUVWXYZ%5B%5C%5D%5E_%60" +
      "abcdefghijklmnopqrstuvwxyz%7B%7C%7D~%7F",
  );
});

it.each([
  ["file:///a%20b%c3%A9%0a%a0", "/a b\xc3\xa9\n\xa0"],
  ["FILE://localhost/a", "/a"],
  ["file:///100%", "/100%"],
  ["file:///%4", "/%4"],
  ["file:///%4g%g4", "/%4g%g4"],
])("%s names %j", (uri, path) => {
  expect(Buffer.from(fromFileUri(Buffer.from(uri))).toString("latin1")).toBe(path);
});

it.each(["file://host/a", "smb://a/b", "file:///a%00", "file:///a%2Fb"])("refuses %s", (uri) => {
  expect(() => fromFileUri(Buffer.from(uri))).toThrow(expect.objectContaining({ code: "invalid-argument" }));
});

it("tells a URI from a path", () => {
  expect(["a+b://c", "://a", "a b://c", "/a://b", "a:/b"].filter(isUri)).toEqual(["a+b://c"]);
});
