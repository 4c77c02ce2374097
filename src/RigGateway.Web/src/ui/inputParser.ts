import { decimalMark, formatDecimal, getText } from "../language";
import { formatDuration, isFiniteNumber } from "./format";

// The page's one rule for typed numbers: a point or a comma is the decimal mark, unless it could also be a separator.
// Then a field rejects the text ("1,000"), and a list is split there ("50,70").

export interface InputConstraints {
  unit?: string;
  min?: number;
  max?: number;
  /** Seconds, written as 1:00. */
  time?: boolean;
}

export type ParseResult = { value: number; error?: undefined } | { value?: undefined; error: string };

const secondsPerUnit: Record<string, number> = { sec: 1, ms: 0.001, min: 60, h: 3600 };

/** Normalises a unit for comparison with keyboard input, so that mmHg·s/mL equals mmhg*s/ml. */
const normalizeUnit = (unit: string) =>
  unit
    .normalize("NFKC")
    .toLowerCase()
    .replace("×", "x")
    .replace(/[\s·*.^]/g, "");

/** Parses a number with a decimal point or comma. Returns null if `input` is not one. */
export function parseNumber(input: string): number | null {
  const text = input.trim().replace(",", ".").replace("−", "-");
  const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
  return isFiniteNumber(value) ? value : null;
}

/** Splits a typed list into its numbers' texts. A comma is a decimal mark only as in 0,35 or 62,5. */
export const splitNumberList = (input: string) =>
  input
    .split(/[;\s]+|,(?=\s|$)/)
    .flatMap((token) => (/^(0?,\d+|\d+,\d)$/.test(token) ? token : token.split(",")))
    .filter(Boolean);

function parseClockTime(text: string): ParseResult {
  if (!/^\d+(:[0-5]\d){1,2}$/.test(text)) return { error: getText("common.invalid-time") };
  return { value: text.split(":").reduce((sum, part) => 60 * sum + Number(part), 0) };
}

/** Rewrites a power of ten, such as the page's own 1.33×10⁸ or a keyboard's 1.33*10^8, as 1.33e8. */
const toExponentNotation = (text: string) =>
  text.replace(
    /\s*[×x*·]\s*10(?:\^([+−-]?\d+)|([⁺⁻]?[⁰¹²³⁴-⁹]+))/,
    (_, caretExponent?: string, superscript?: string) =>
      `e${(caretExponent ?? superscript ?? "").normalize("NFKC").replace("−", "-")}`,
  );

function parseQuantity(text: string, unit: string): ParseResult {
  const [, digits = "", suffix = ""] = /^([+−-]?[\d.,]+(?:e[+-]?\d+)?)\s*(.*)$/i.exec(text) ?? [];
  if (unit === "s" && suffix.startsWith(":")) return parseClockTime(text.replace(/\s*s$/, ""));
  // A separator other than `decimalMark` may be a thousands separator.
  if (/^[+−-]?[1-9]\d{0,2}[,.]\d{3}$/.test(digits) && !digits.includes(decimalMark)) {
    const [integer, fraction] = [digits.replace(/[,.]/, ""), digits.replace(/[,.]/, decimalMark)];
    return {
      error: getText("common.ambiguous-number", { digits, integer, fraction }),
    };
  }
  const value = parseNumber(digits);
  if (value === null || /^[\d:]/.test(suffix)) return { error: getText("common.invalid-number") };
  if (!suffix || normalizeUnit(suffix) === normalizeUnit(unit)) return { value };
  const scale =
    unit === "s" && Object.hasOwn(secondsPerUnit, normalizeUnit(suffix)) && secondsPerUnit[normalizeUnit(suffix)];
  if (scale) return { value: +(value * scale).toPrecision(12) };
  return { error: unit ? getText("common.wrong-unit", { unit }) : getText("common.unexpected-unit") };
}

/** Parses a field's text as a number within `min` and `max`, optionally followed by `unit`. */
export function parseInput(
  input: string,
  { unit = "", min = -Infinity, max = Infinity, time }: InputConstraints,
): ParseResult {
  const parsed = parseQuantity(toExponentNotation(input.trim()), time ? "s" : unit);
  if (parsed.value === undefined || (parsed.value >= min && parsed.value <= max)) return parsed;
  const [low, high] = [min, max].map(time ? formatDuration : formatDecimal);
  if (max === Infinity) return { error: getText("common.below-min", { low }) };
  return {
    error: min === -Infinity ? getText("common.above-max", { high }) : getText("common.out-of-range", { low, high }),
  };
}
