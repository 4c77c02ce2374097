import { equal } from "node:assert/strict";
import { test } from "node:test";
import { capitalizeSentence, formatDuration, formatFixed, formatSignificant } from "./format";

test("an unknown value is a dash, and zero has no sign", () => {
  for (const value of [null, undefined, NaN, Infinity]) equal(formatFixed(value) + formatSignificant(value), "––");
  equal(formatFixed(-0.04, 1), "0.0");
});

test("significant digits survive rounding up to the next power of ten", () => {
  const cases = { "1.24": 1.2449, "10.0": 9.996, "0.0500": 0.05, "1.33×10⁸": 1.3332e8, "−7.50×10⁻⁹": -7.5e-9 };
  for (const [text, value] of Object.entries(cases)) equal(formatSignificant(value), text);
});

test("a duration carries its seconds into minutes and hours", () => {
  equal(formatDuration(59.6), "1:00");
  equal(formatDuration(3845), "1:04:05");
});

test("a message starts with a capital, unless it starts with a name", () => {
  equal(capitalizeSentence("the pump is stopped."), "The pump is stopped.");
  equal(capitalizeSentence("bpm 300 is out of range."), "bpm 300 is out of range.");
  equal(capitalizeSentence("run1.csv is empty."), "run1.csv is empty.");
});
