import assert from "node:assert/strict";
import { test } from "node:test";
import type { StepRow } from "../../rig";
import { createStepTraces } from "./steps";

const createRow = (mean: number, sd: number | null, changes = {}) =>
  ({ settled: true, flags: [], channels: { distal: { mean, sd } }, ...changes }) as unknown as StepRow;

test("a line has its points in the order of x, and a bar of one SD each way where there is one", () => {
  const lines = [{ label: "duty 0.3", steps: [1, 0], x: [50, 70] }];
  const steps = [createRow(90, 2), createRow(70, null)];
  const [curve, , bars, crosses] = createStepTraces(steps, { lines, against: "bpm" }, "channels.distal");
  assert.deepEqual(curve?.y, [70, 90]);
  assert.deepEqual(bars?.y, [null, null, null, 88, 92, null]);
  assert.equal(crosses, undefined);
});

test("a cross marks each row that has not settled or has a flag", () => {
  const lines = [{ label: "", steps: [0, 1, 2], x: [50, 70, 90] }];
  const steps = [createRow(80, 1, { settled: false }), createRow(90, 1), createRow(95, 1, { flags: ["cut-short"] })];
  const crosses = createStepTraces(steps, { lines, against: "bpm" }, "channels.distal").at(-1);
  assert.deepEqual([crosses?.style, crosses?.x, crosses?.y], ["crosses", [50, 90], [80, 95]]);
});
