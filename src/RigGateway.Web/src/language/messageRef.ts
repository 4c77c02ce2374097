import { findLabel, formatDecimal, language } from ".";
import { expandTemplate, type Template } from "./template";

/** Returns undefined if the message `id` is unknown or not loaded yet. */
type TemplateLookup = (id: string) => Template | undefined;

/** Bounds the output for a reference from another rig, which is untrusted. */
const maxDepth = 12;

/** `digits` are invariant, as in 1,200.5. Other languages have no thousands separator. */
const localizeDigits = (digits: string) => (language === "en" ? digits : formatDecimal(digits.replaceAll(",", "")));

/** Formats `value` with a .NET format: `0.0`, `0.##`, `N0` or `G3`. Any other gives the shortest form. */
export function formatNumber(value: number, format = ""): string {
  const [, standard, precision] = /^([NG])(\d+)$/.exec(format) ?? [];
  if (standard === "G") return formatDecimal(+value.toPrecision(Number(precision)));
  if (!standard && !format.startsWith("0")) return formatDecimal(value);
  const fraction = standard ? "0".repeat(Number(precision)) : (format.split(".")[1] ?? "");
  const digits = value.toLocaleString("en", {
    minimumFractionDigits: fraction.replaceAll("#", "").length,
    maximumFractionDigits: fraction.length,
    useGrouping: standard === "N",
  });
  return localizeDigits(digits);
}

/** Renders a `…_ref` field of docs/asyncapi.yaml. Returns undefined if it is malformed or has an unknown id. */
export function formatRef(rootRef: unknown, findTemplate: TemplateLookup): string | undefined {
  let isComplete = true;

  function formatMessage(id: string, values: Record<string, unknown>, depth: number): string {
    const template = findTemplate(id);
    if (template === undefined) {
      isComplete = false;
      // Looking up the nested ids too lets all their areas load at once.
      return formatValue(Object.values(values), depth);
    }
    return expandTemplate(template, values.count, (name, format) =>
      name.startsWith("@") ? formatField(name.slice(1)) : formatValue(values[name], depth, format),
    ).join("");
  }

  function formatField(name: string): string {
    const label = findLabel("field", name);
    return label === undefined ? name : formatMessage("common.label", { label }, 0);
  }

  function formatValue(value: unknown, depth: number, format?: string): string {
    if (typeof value === "number") return formatNumber(value, format);
    if (value === null && format && format !== "list") return "–";
    if (typeof value !== "object" || value === null) return `${value ?? ""}`;
    const { id, values, number, field } = value as Record<string, unknown>;
    if (typeof number === "string") return localizeDigits(number);
    if (typeof field === "string") return formatField(field);
    if (depth < maxDepth && Array.isArray(value)) {
      return value.map((item) => formatValue(item, depth + 1)).join(format === "list" ? ", " : "");
    }
    if (depth < maxDepth && typeof id === "string") return formatMessage(id, Object(values), depth + 1);
    isComplete = false;
    return "";
  }

  const text = formatValue(rootRef, 0);
  return isComplete && text ? text : undefined;
}
