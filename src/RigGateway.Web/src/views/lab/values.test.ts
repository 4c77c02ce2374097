import { deepEqual, equal } from "node:assert/strict";
import { test } from "node:test";
import { defaults, getOutputLMin, getStrokeMl, normalizeValue } from "./values";

test("the defaults pump 6 L/min in strokes of 83.33 mL", () => {
  equal(getOutputLMin(defaults).toFixed(3), "6.000");
  equal(getStrokeMl(defaults).toFixed(2), "83.33");
});

test("a value from a link is brought inside its limits", () => {
  deepEqual([normalizeValue("bpm", 0), normalizeValue("cycles", 2.6), normalizeValue("duty", 0.1 + 0.2)], [1, 3, 0.3]);
});
