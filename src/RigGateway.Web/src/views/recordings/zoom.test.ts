import assert from "node:assert/strict";
import { test } from "node:test";
import { clampRange, spliceEnvelopes, toPolyline, zoomRange } from "./zoom";

test("a range keeps its span at the ends of a recording, and never exceeds it", () => {
  assert.deepEqual(clampRange([-5, 5], 60), [0, 10]);
  assert.deepEqual(clampRange([55, 65], 60), [50, 60]);
  assert.deepEqual(clampRange([-100, 500], 60), [0, 60]);
});

test("zooming keeps the time under the pointer in place", () => {
  assert.deepEqual(zoomRange([0, 100], 0.5, 0.2), [10, 60]);
});

test("fine slices replace the coarse ones that they cover", () => {
  const coarse = { t: [0, 10, 20], min: [1, 2, 3], max: [4, 5, 6] };
  const fine = { t: [9, 11], min: [7, 8], max: [7, 8] };
  assert.deepEqual(spliceEnvelopes(coarse, fine), { t: [0, 9, 11, 20], min: [1, 7, 8, 3], max: [4, 7, 8, 6] });
});

test("a polyline has both extremes, breaks at a gap and runs just past its range", () => {
  const envelope = { t: [0, 1, 2, 3, 4, 5], min: [0, 80, 70, null, 90, 0], max: [0, 120, 79, null, 90, 0] };
  assert.deepEqual(toPolyline(envelope, [1.5, 3.5]), { x: [1, 1, 2, 2, 3, 4], y: [80, 120, 79, 70, null, 90] });
});
