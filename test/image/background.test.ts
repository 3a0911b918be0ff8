import { expect, it } from "vitest";
import { parseBackground, withBackground } from "../../src/image/background.ts";
import { rasterise } from "../../src/image/raster.ts";
import { readRom } from "../../src/index.ts";
import { buildRom, expectedRgba, pattern } from "../../fixtures/rom-builder.ts";

it.each([
  ["White", "white"],
  ["#FFFFFF", "white"],
  ["#000000", "black"],
  ["Black", "black"],
  ["#0A1b2C", "#0a1b2c"],
  ["none", "none"],
  ...["", "red", "#fff", "0a1b2c", "00a1b2c", "#0a1b2g", "#g0a1b2", "#0a1b2c3"].map((text) => [text, ""]),
])("%j is spelt %j", (text, name) => {
  expect(parseBackground(text)).toBe(name);
});

it.each([
  ["white", "ffffff"],
  ["black", "000000"],
  ["#81c3e7", "81c3e7"],
  ["none", undefined],
])("%s fills just the transparent pixels", async (name, background) => {
  const { icon } = await readRom(buildRom());
  expect(expectedRgba({ ...pattern(), background }).equals(rasterise(withBackground(icon, name), 32))).toBe(true);
  expect(expectedRgba().equals(rasterise(icon, 32))).toBe(true);
});
