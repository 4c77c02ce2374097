import assert from "node:assert/strict";
import { test } from "node:test";
import { defaultSweep, formatProtocol } from "./sweep";

test("the form writes a sweep, or a hold for a single condition", () => {
  assert.match(formatProtocol(defaultSweep), /^sweep bpm=50;70;90;110 duty=0.3;0.5 settle=8 seconds=10$/m);
  assert.match(
    formatProtocol({ ...defaultSweep, rates: "60", duties: "", steady: true }),
    /^hold bpm=60 settle=steady /m,
  );
});

test("with a text to wait on, the form writes the sweep before and after it", () => {
  assert.match(
    formatProtocol({ ...defaultSweep, waitText: " Close the tap. " }),
    /^(sweep .*)\nwait Close the tap\.\n\1$/m,
  );
});
