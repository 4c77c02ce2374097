import { deepEqual, equal } from "node:assert/strict";
import { test } from "node:test";
import { getText, loadLanguage } from ".";
import { formatNumber, formatRef } from "./messageRef";
import type { Area } from "./template";

await loadLanguage([null, "fr", "es-ES"]);

const templates: Area = {
  "common.label": "«{label}»",
  "test.outer": "{@bpm} {@unlabelled}: {inner} [{choices:list}] {limit:0.0}",
  "test.beats": { one: "{count:number} latido", other: "{count:number} latidos" },
};
const renderRef = (ref: unknown) => formatRef(ref, (id) => templates[id]);
const createBeatsRef = (count: number) => ({ id: "test.beats", values: { count } });

test("a reference renders nested messages, lists, numbers and field labels", () => {
  const values = { inner: createBeatsRef(1), choices: ["a.1", "b"], limit: 220 };
  equal(renderRef({ id: "test.outer", values }), `«${getText("field.bpm")}» unlabelled: 1 latido [a.1, b] 220,0`);
});

test("an array is concatenated, and only a number's decimal mark changes", () => {
  const ref = ["run 1.5.csv ", { number: "1.20" }, " ", createBeatsRef(2.5), " ", { field: "duty" }];
  equal(renderRef(ref), `run 1.5.csv 1,20 2,5 latidos «${getText("field.duty")}»`);
});

test("a number follows its .NET format", () => {
  const texts = ["number", "0", "0.0", "0.##", "0.000", "N0", "G3"].map((format) => formatNumber(12345.5, format));
  deepEqual(texts, ["12345,5", "12346", "12345,5", "12345,5", "12345,500", "12346", "12300"]);
});

test("an unknown id at any depth, or a malformed reference, has no text", () => {
  const tooDeep = JSON.parse(`${"[".repeat(60)}"a"${"]".repeat(60)}`);
  const nested = { id: "test.outer", values: { inner: { id: "test.new" } } };
  for (const ref of [{ id: "test.new", values: 7 }, nested, tooDeep, { id: 7 }, {}, null, undefined]) {
    equal(renderRef(ref), undefined);
  }
});
