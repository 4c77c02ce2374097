import { deepEqual, equal, ok } from "node:assert/strict";
import { test } from "node:test";
import { interpolateAt, SampleBuffer, sliceSamples } from "./sampleBuffer";

/** Samples numbered `from` up to `to` at 100 a second, whose value is their number. */
function createRamp(from: number, to: number) {
  const v = Array.from({ length: to - from }, (_, i) => from + i);
  return { t: v.map((n) => n / 100), v };
}

test("a lost sample is a gap, with no value in it", () => {
  const buffer = new SampleBuffer();
  buffer.appendSamples(createRamp(0, 3));
  buffer.appendSamples(createRamp(4, 6));

  deepEqual(buffer.v, [0, 1, 2, NaN, 4, 5]);
  equal(interpolateAt(buffer, 0.005), 0.5);
  for (const time of [-0.01, 0.025, 0.035, 0.06]) equal(interpolateAt(buffer, time), NaN);
});

test("history and the live stream merge without gaps or duplicates for any overlap", () => {
  for (let liveFrom = 0; liveFrom <= 20; liveFrom++) {
    for (let historyTo = liveFrom; historyTo <= 30; historyTo++) {
      const buffer = new SampleBuffer();
      buffer.appendSamples(createRamp(liveFrom, 25));
      buffer.prependHistory(createRamp(0, historyTo));
      buffer.appendSamples(createRamp(25, 40));

      deepEqual(buffer.v, createRamp(0, 40).v);
    }
  }
});

test("after an hour the buffer holds one minute", () => {
  const buffer = new SampleBuffer();
  for (let n = 0; n < 360_000; n += 50) buffer.appendSamples(createRamp(n, n + 50));

  ok(Math.abs(buffer.t.length - 6000) <= 1);
  deepEqual(sliceSamples(buffer, 3599.975, 3600).v, [359_998, 359_999]);
});
