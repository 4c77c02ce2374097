import assert from "node:assert/strict";
import { test } from "node:test";
import { compareCatalogs, initialAreas, readCatalog } from "./catalog.mjs";
import { scanSource, scanSources } from "./sourceTexts.mjs";

const sources = scanSources();

test("no text bypasses the catalogue", () => {
  const literals = sources.flatMap(({ file, literals }) => literals.map((literal) => `${file}: ${literal}`));
  assert.deepEqual(literals, []);
});

test("a literal text is found in an element, an attribute and a string", () => {
  const code = `<p class="a wide one" title="hint">words {getText("a.b")} {ok ? "Not fine" : "mmHg"}</p>`;
  const { ids, literals } = scanSource("a.tsx", code);
  assert.deepEqual([ids, literals], [["a.b"], ['"hint"', "words", '"Not fine"']]);
});

test("every message is used, apart from those that are looked up by name", () => {
  const usedIds = new Set(sources.flatMap(({ ids }) => ids));
  const unusedIds = Object.keys(readCatalog("en")).filter(
    (id) => !usedIds.has(id) && !/^(field|name|parameter)\./.test(id),
  );
  assert.deepEqual(unusedIds, []);
});

test("the modules of the first load use only its areas", () => {
  const ids = sources.filter(({ file }) => !/^views\/(?!live\/|system\/Clock)/.test(file)).flatMap(({ ids }) => ids);
  const lateIds = ids.filter((id) => !initialAreas.includes(id.split(".")[0]));
  assert.deepEqual(lateIds, []);
});

test("a missing, empty or extra translation is an error, and so is a different placeholder", () => {
  const plural = { one: "{count}", other: "{count}" };
  const english = { valid: "{a} {b}", missing: "a", empty: "a", renamed: "{a}", plural };
  const spanish = { valid: "{b} {a}", empty: "", renamed: "{b}", plural: "{count}", extra: "a" };
  const ids = compareCatalogs(english, spanish).map((error) => error.split(" ")[0]);
  assert.deepEqual(ids, ["missing", "empty", "renamed", "plural", "extra"]);
});
