import assert from "node:assert/strict";
import { test } from "node:test";
import { parseExperiment, toRouteParams } from "./experiment";

test("route parameters parse to an experiment, omitting invalid values", () => {
  const params = "bleed=520&blockade=true&chemoreflex=no&pace=fast&fio2=&set=blood_volume:5000,broken,a.gain:-1.5";

  assert.deepEqual(parseExperiment(new URLSearchParams(params)), {
    bleed: 520,
    blockade: true,
    set: { blood_volume: 5000, "a.gain": -1.5 },
  });
});

test("an experiment clears the fields that it does not use", () => {
  const params = toRouteParams({ fio2: 0.1, set: { blood_volume: 5000, "a.gain": 0 } });

  assert.deepEqual([params.fio2, params.set], [0.1, "blood_volume:5000,a.gain:0"]);
  assert.ok("bleed" in params && params.bleed === undefined);
});
