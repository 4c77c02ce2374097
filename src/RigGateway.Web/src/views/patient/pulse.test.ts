import assert from "node:assert/strict";
import { test } from "node:test";
import { normalizeBeat, rotateToFoot } from "./pulse";

test("a beat is rotated to the foot of its upstroke, even if it ends lower", () => {
  assert.deepEqual(rotateToFoot({ t: [0, 1, 2, 3, 4], v: [81, 80, 120, 100, 79] }).v, [80, 120, 100, 79, 81]);
});

test("a normalised beat spans 0 to 100 and keeps its gaps", () => {
  assert.deepEqual(normalizeBeat({ t: [0, 0.5, 1, 2], v: [10, 60, Number.NaN, 35] }), {
    t: [0, 25, 50, 100],
    v: [0, 100, Number.NaN, 50],
  });
});
