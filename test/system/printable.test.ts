import { expect, it } from "vitest";
import { printableBytes } from "../../src/system/printable.ts";

it.each([" ~", "\u00a0é\u07ff", "\u0800\u2027\u202f\u2065\u206a\ud7ff\ue000", "\u{10000}\u{10ffff}"])(
  "keeps %j",
  (text) => {
    expect(printableBytes(Buffer.from(text))).toBe(text);
  },
);

it.each([
  ["controls", "00 1f 7f c2 80 c2 9f"],
  ["marks that reorder or break a line", "e2 80 a8 e2 80 ae e2 81 a6 e2 81 a9"],
  ["a lone byte", "80"],
  ["a cut sequence", "e3 81"],
  ["overlong sequences", "c0 af e0 80 af f0 80 80 af"],
  ["surrogates", "ed a0 80 ed bf bf"],
  ["what lies past the last code point", "f4 90 80 80 f9 80 80 80"],
  ["two lead bytes", "c3 c3"],
])("escapes %s", (_, digits) => {
  const escaped = digits.toUpperCase().replace(/(\w\w) ?/g, "\\x$1");
  expect(printableBytes(Buffer.from(digits.replaceAll(" ", ""), "hex"))).toBe(escaped);
});
