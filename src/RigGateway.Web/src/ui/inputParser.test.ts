import { deepEqual, equal, ok } from "node:assert/strict";
import { test } from "node:test";
import { getText, loadLanguage } from "../language";
import { formatDuration, formatFixed, formatSignificant } from "./format";
import { parseInput, parseNumber, splitNumberList } from "./inputParser";

await loadLanguage(["en"]);

test("a number is parsed with a point or a comma", () => {
  const cases = { "0,4": 0.4, " 0.4 ": 0.4, ",4": 0.4, "72,": 72, "−5": -5, "+5": 5, "5e-3": 0.005 };
  for (const [input, value] of Object.entries(cases)) equal(parseNumber(input), value, input);
});

test("other text is rejected, and never parsed in part or as zero", () => {
  for (const input of ["", " ", ",", "-", "1,000.5", "1,2,3", "7 2", "72 bpm", "0x10", "Infinity", "NaN", "1e999"]) {
    equal(parseNumber(input), null, input);
  }
});

test("formatFixed round-trips through parseNumber", () => {
  for (let hundredths = -30_000; hundredths <= 30_000; hundredths += 7) {
    equal(parseNumber(formatFixed(hundredths / 100, 2).replace(".", ",")), hundredths / 100);
  }
});

test("a list may be typed with any separator, and with decimal commas", () => {
  for (const input of ["50 70 90", "50,70,90", "50, 70; 90,"]) deepEqual(splitNumberList(input), ["50", "70", "90"]);
  deepEqual(splitNumberList("0,3, 0,35; 62,5 0.4,0.5"), ["0,3", "0,35", "62,5", "0.4", "0.5"]);
});

test("a field takes its own unit after the number", () => {
  const cases = [
    ["70 mmHg", "mmHg", 70],
    ["70mmhg", "mmHg", 70],
    ["1,2 mmHg*s/ml", "mmHg·s/mL", 1.2],
    ["2x", "×", 2],
    ["21 %", "%", 21],
    ["1e8 Pa s/m^3", "Pa·s/m³", 1e8],
  ] as const;
  for (const [input, unit, value] of cases) deepEqual(parseInput(input, { unit }), { value }, input);
});

test("another unit is rejected, and so is anything that could be read in part", () => {
  equal(parseInput("9 kPa", { unit: "mmHg" }).error, getText("common.wrong-unit", { unit: "mmHg" }));
  for (const input of ["", "abc", "7 2", "1:00", "1,000.5", "1 min", "70 mmHg 5", "0x10", "1e999", "5.."]) {
    ok(parseInput(input, { unit: "mmHg" }).error, input);
  }
});

test("seconds may be typed as m:ss, or in another unit of time", () => {
  const cases = { "1:00": 60, "1:04:05": 3845, "90": 90, "90 s": 90, "1,5 min": 90, "2 h": 7200, "350 ms": 0.35 };
  for (const [input, value] of Object.entries(cases)) deepEqual(parseInput(input, { unit: "s" }), { value }, input);
  for (const input of ["1:60", "1:5", "1:", ":30", "-1:00", "1:00 h"])
    ok(parseInput(input, { time: true }).error, input);
  for (let value = 0; value < 90_000; value += 37)
    deepEqual(parseInput(formatDuration(value), { time: true }), { value });
});

test("a comma that could separate thousands is rejected with both readings", () => {
  equal(
    parseInput("1,000 mL", { unit: "mL" }).error,
    getText("common.ambiguous-number", { digits: "1,000", integer: "1000", fraction: "1.000" }),
  );
  for (const [input, value] of Object.entries({ "0,400": 0.4, "1,20": 1.2, "1,2000": 1.2, "1000,500": 1000.5 })) {
    deepEqual(parseInput(input, {}), { value }, input);
  }
});

test("a number outside the limits is rejected with them", () => {
  equal(
    parseInput("200 bpm", { unit: "bpm", min: 30, max: 180 }).error,
    getText("common.out-of-range", { low: 30, high: 180 }),
  );
  equal(
    parseInput("0", { time: true, min: 1, max: 3600 }).error,
    getText("common.out-of-range", { low: "0:01", high: "1:00:00" }),
  );
});

test("a power of ten may be typed as formatSignificant writes it", () => {
  const cases = { "1.33×10⁸": 1.33e8, "1,33 x 10^8 Pa·s/m³": 1.33e8, "−7.5×10⁻⁹": -7.5e-9, "2*10^-3": 0.002 };
  for (const [input, value] of Object.entries(cases))
    deepEqual(parseInput(input, { unit: "Pa·s/m³" }), { value }, input);
  for (let power = -12; power <= 12; power++) {
    deepEqual(parseInput(formatSignificant(1.25 * 10 ** power), {}), { value: Number(`1.25e${power}`) });
  }
});
