import { formatDecimal, language } from "../language";

export const missingValueText = "–";

type OptionalNumber = number | null | undefined;

export const isFiniteNumber = (value: OptionalNumber): value is number => Number.isFinite(value);

/** Formats `value` with `decimals` digits and a true minus sign, and never as "-0". */
export function formatFixed(value: OptionalNumber, decimals = 0): string {
  if (!isFiniteNumber(value)) return missingValueText;
  const text = value.toFixed(decimals);
  return formatDecimal(text.replace("-", Number(text) === 0 ? "" : "−"));
}

/** Formats `value` with `digits` significant digits, as 1.33×10⁸ if it is very large or small. */
export function formatSignificant(value: OptionalNumber, digits = 3): string {
  if (!isFiniteNumber(value) || value === 0) return formatFixed(value);
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const power = Number(exponent);
  if (power >= -4 && power < 5) return formatFixed(value, Math.max(0, digits - 1 - power));
  const superscript = [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻").join("");
  return `${formatDecimal(mantissa ?? "").replace("-", "−")}×10${superscript}`;
}

/** Seconds as 4:05 or 1:04:05. */
export function formatDuration(seconds: number): string {
  const totalSeconds = Math.round(seconds);
  const [hours, minutes] = [Math.floor(totalSeconds / 3600), Math.floor(totalSeconds / 60) % 60];
  const padTwoDigits = (part: number) => String(part).padStart(2, "0");
  return `${hours ? `${hours}:${padTwoDigits(minutes)}` : minutes}:${padTwoDigits(totalSeconds % 60)}`;
}

/** `navigator.language`, such as en-GB, if it is a variant of the page's language. */
export const getLocale = () => (navigator.language.startsWith(`${language}-`) ? navigator.language : language);

export const formatDateTime = (utc: string) =>
  new Date(utc).toLocaleString(getLocale(), { dateStyle: "medium", timeStyle: "short" });

/** Capitalises the first word of `text`, unless it is a field name or a file name. */
export const capitalizeSentence = (text: string) =>
  text.replace(/^(?!bpm )\p{Ll}+(?=[ ,])/u, (word) => word.charAt(0).toUpperCase() + word.slice(1));
