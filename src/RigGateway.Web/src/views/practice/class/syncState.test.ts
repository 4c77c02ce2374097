import assert from "node:assert/strict";
import { test } from "node:test";
import type { Seat } from "../../../rig";
import { findUnlistedStudents } from "./roster";
import {
  applyChange,
  applyResponse,
  createMembership,
  emptyWork,
  getNextBatch,
  migrateMembership,
  resolveConflict,
} from "./syncState";

const createWork = (value: string) => ({ ...emptyWork, answers: { why: { value, rows: {}, options: {} } } });

const seat: Seat = {
  class: { id: "c", name: "Monday", marked: false, state: "open" },
  name: "Eva",
  code: "abcd-efgh",
  revision: 3,
  saved: true,
  work: null,
  score: null,
  text_id: "t",
  conflicts: [],
  open_class: null,
};

test("a change made during a poll keeps its base revision when the poll brings another device's answer", () => {
  const polling = createMembership(seat);
  const edited = applyChange(polling, createWork("mine"), 0);

  const next = applyResponse(edited, polling, { ...seat, revision: 4, work: createWork("theirs") });

  assert.deepEqual([next.baseRevisions, getNextBatch(next)], [{ why: 3 }, createWork("mine")]);
});

test("a conflict keeps the latest local version until the student chooses", () => {
  const sender = applyChange(createMembership(seat), createWork("mine"), 0);
  const current = applyChange(sender, createWork("mine, longer"), 0);

  const next = applyResponse(current, sender, { ...seat, revision: 4, work: createWork("theirs"), conflicts: ["why"] });
  const selected = resolveConflict(next, "why", true, 0);

  assert.deepEqual([next.unsent, next.conflicts], [emptyWork, createWork("mine, longer")]);
  assert.deepEqual([selected.unsent, selected.baseRevisions], [createWork("mine, longer"), { why: 4 }]);
  assert.deepEqual(resolveConflict(next, "why", false, 0).conflicts, emptyWork);
});

test("a change stays unsent if the class was closed, or if its name is not in the text", () => {
  const sender = applyChange(createMembership(seat), createWork("late"), 0);
  const withUnknownName = { ...sender, unknownNames: ["why"] };

  assert.deepEqual(applyResponse(sender, sender, { ...seat, saved: false }).unsent, createWork("late"));
  assert.deepEqual(getNextBatch(withUnknownName), emptyWork);
  assert.deepEqual(
    getNextBatch(applyResponse(withUnknownName, withUnknownName, { ...seat, text_id: "u" })),
    createWork("late"),
  );
});

test("version 1 keeps its saved work, its unsent work and its opinion", () => {
  const opinion = { learned: 5, clear: null, recommended: null, comment: "Good" };

  const migrated = migrateMembership({
    seat: { ...seat, work: { ...createWork("saved"), opinion } },
    unsent: createWork("unsent"),
  });

  assert.deepEqual(
    [migrated.seat.work, migrated.unsent, migrated.baseRevisions, migrated.opinion, migrated.opinionToken],
    [createWork("saved"), createWork("unsent"), { why: 3 }, opinion, null],
  );
});

test("a roster finds the mistyped identifier in a column, a table or a CSV file", () => {
  const students = [{ name: "ana@uni.es" }, { name: "Zoe\u0308" }, { name: "ben@uni.se" }];
  for (const roster of ["Ana@uni.es\r\nZoë\nben@uni.es", 'A,"ana@uni.es"\nB;Zoë\nC\tben@uni.es']) {
    assert.deepEqual(findUnlistedStudents(students, roster), [{ name: "ben@uni.se" }]);
  }
  assert.deepEqual(findUnlistedStudents(students, " "), []);
});
