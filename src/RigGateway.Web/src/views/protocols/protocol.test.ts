import assert from "node:assert/strict";
import { test } from "node:test";
import { createStepSeries, groupCuesByTime, toProtocolId } from "./protocol";

test("each beat's value holds for that beat's period", () => {
  assert.deepEqual(createStepSeries([1, 0.5], [60, 120]), { x: [0, 1, 1, 1.5], y: [60, 60, 120, 120] });
  assert.deepEqual(createStepSeries([1], [60], [{ beat: 0, seconds: 5 }]), {
    x: [0, 5, 5, 6],
    y: [null, null, 60, 60],
  });
});

test("cues with the same time are grouped, without steps and cleared prompts", () => {
  const groups = groupCuesByTime([
    { seconds: 0, kind: "record", text: "" },
    { seconds: 0, kind: "prompt", text: "Look" },
    { seconds: 4, kind: "step", text: "hold" },
    { seconds: 9, kind: "prompt", text: "" },
  ]);
  assert.deepEqual(
    groups.map(({ seconds, cues }) => [seconds, cues.length]),
    [[0, 2]],
  );
});

test("a file's name becomes an id", () => {
  assert.equal(toProtocolId("Sesión 2 (v1.1).txt"), "Sesión 2 -v1-1-");
});
