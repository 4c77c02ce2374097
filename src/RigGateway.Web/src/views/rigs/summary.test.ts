import assert from "node:assert/strict";
import { test } from "node:test";
import type { ListedRig } from "../../rig";
import { getTracePath, parseRig } from "./summary";

const createListedRig = (summary: unknown, rest: Partial<ListedRig> = {}): ListedRig => ({
  id: "a",
  online: true,
  own: false,
  age_seconds: 0.5,
  summary: summary as ListedRig["summary"],
  ...rest,
});

test("a summary may lack any field, or hold any type in it", () => {
  for (const invalid of [null, undefined, 7e9, "", [], {}, [[]], { state: {}, bpm: "60", message: 1, fault: [] }]) {
    for (const summary of [
      invalid,
      { url: invalid, pacing: invalid, beat: invalid, warning: invalid, trace: invalid },
    ]) {
      const { state, url, bpm, problem, trace } = parseRig(createListedRig(summary), true);
      assert.deepEqual([state, url, bpm, problem, getTracePath(trace)], ["unknown", null, null, null, ""]);
    }
  }
});

test("only an HTTP URL without credentials becomes a link", () => {
  const getHref = (url: string) => parseRig(createListedRig({ url }), true).url?.href;
  assert.equal(getHref("https://rig2.local:8080/"), "https://rig2.local:8080/");
  for (const url of ["javascript:void 0", " JavaScript:1", "data:text/html,a", "//rig2", "http://rig1@rig2/"]) {
    assert.equal(getHref(url), undefined);
  }
});

test("a stale summary never has the state running", () => {
  const getState = (rest: Partial<ListedRig>, current = true) =>
    parseRig(createListedRig({ pacing: { state: "running" } }, rest), current).state;
  assert.deepEqual(
    [
      getState({}),
      getState({ age_seconds: 9 }),
      getState({ age_seconds: null }),
      getState({}, false),
      getState({ online: false }),
    ],
    ["running", "stale", "stale", "stale", "offline"],
  );
});

test("a gap starts a new subpath", () => {
  assert.equal(getTracePath([80, 120, null, 100, 100]), "M0 100L1 0M3 50L4 50");
});
