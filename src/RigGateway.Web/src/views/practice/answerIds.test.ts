import assert from "node:assert/strict";
import { test } from "node:test";
import type { Question } from "../../rig";
import { attachIds, resolveAnswer } from "./answerIds";

const baseQuestion = { id: "q", ask: "", on: null, hint: null, why: null, points: 1 };
const createChoice = (...options: string[]): Question => ({ ...baseQuestion, kind: "choose", options, right: [] });
const createMatch = (lefts: string[], options: string[], option_ids: string[]): Question => ({
  ...{ ...baseQuestion, kind: "match", options, option_ids },
  rows: lefts.map((left) => ({ left, right: "" })),
});

test("a choice follows its option when that is translated or moved", () => {
  const stored = attachIds(createChoice("Yes", "Never"), "Never");

  assert.equal(resolveAnswer(createChoice("Sí", "Nunca"), stored), "Nunca");
  assert.equal(resolveAnswer(createChoice("Never", "Maybe", "Yes"), stored), "Never");
});

test("a choice whose option was removed is not mapped to another", () => {
  assert.equal(resolveAnswer(createChoice("A", "C"), attachIds(createChoice("A", "B", "C"), "B")), undefined);
});

test("a match survives a translation that sorts its options differently", () => {
  const stored = attachIds(createMatch(["Store", "Brake"], ["Chamber", "Tap"], ["1/2", "2/2"]), { Store: "Tap" });

  assert.deepEqual(resolveAnswer(createMatch(["Almacén", "Freno"], ["Llave", "Pulmón"], ["2/2", "1/2"]), stored), {
    Almacén: "Llave",
  });
});
