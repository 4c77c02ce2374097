import { languages, type Placeholders } from "../api/catalog";
import { type Area, expandTemplate } from "./template";

type MessageId = keyof Placeholders;
type Values<Id extends MessageId, T> = Record<Placeholders[Id], T>;
type TextArguments<Id extends MessageId> = [Placeholders[Id]] extends [never]
  ? []
  : [values: Values<Id, string | number | null | undefined>];

const bundles = import.meta.glob<Record<string, Area>>("../api/catalog/*.json", { import: "default" });
const areas: Record<string, Area> = {};

export { languages };

/** Set before any view loads, and constant until the page is reloaded. */
export let language = "en";
export let decimalMark = ".";

/** `initial` has the messages of the shell and Live, and `views` has the rest. */
export async function loadBundle(name: "initial" | "views"): Promise<void> {
  Object.assign(areas, await bundles[`../api/catalog/${language}.${name}.json`]?.());
}

/** Selects the first of `tags` that has a catalogue, or else English. */
export function loadLanguage(tags: readonly unknown[]): Promise<void> {
  const codes = tags.map((tag) => `${tag}`.toLowerCase().split(/[^a-z]/)[0] ?? "");
  language = codes.find((code) => languages.includes(code)) ?? "en";
  decimalMark = (0.5).toLocaleString(language).charAt(1);
  return loadBundle("initial");
}

/** Writes `value`, a number or its digits, with the language's decimal mark. */
export const formatDecimal = (value: number | string) => `${value}`.replace(".", decimalMark);

/** `getText` for values that are elements: `getTextParts("share.listen-hint", { flag: <code>…</code> })`. */
export function getTextParts<Id extends MessageId>(id: Id, values: Values<Id, unknown>): unknown[] {
  const [area = "", key = ""] = id.split(".");
  const valuesByName: Record<string, unknown> = values;
  return expandTemplate(areas[area]?.[key] ?? id, valuesByName.count, (name) => {
    const value = valuesByName[name] ?? "";
    return typeof value === "number" ? formatDecimal(value) : value;
  });
}

/** The message `id` in the page's language: `getText("lab.beat-number", { cycles })`. */
export const getText = <Id extends MessageId>(id: Id, ...[values]: TextArguments<Id>) =>
  getTextParts(id, (values ?? {}) as Values<Id, unknown>).join("");

/** The label of a name in the gateway's API, or undefined if `area` has none. */
export function findLabel(area: "field" | "name" | "parameter", name: string): string | undefined {
  const label = areas[area]?.[area === "field" ? name : name.replaceAll("_", "-")];
  return typeof label === "string" ? label : undefined;
}

/** The label of a channel, board, queue or choice. A name that a user gave is returned unchanged. */
export const getDisplayName = (name: string) => findLabel("name", name) ?? name;
