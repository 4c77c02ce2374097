/** A plural template is selected by the value `count`. */
export type Template = string | { one: string; other: string };

/** Templates by key. A message's id is `<area>.<key>`. */
export type Area = Record<string, Template>;

/** Splits `template` into its literal text and the results of `formatPlaceholder` for each `{name:format}`. */
export function expandTemplate<T>(
  template: Template,
  count: unknown,
  formatPlaceholder: (name: string, format?: string) => T,
): (string | T)[] {
  const text = typeof template === "string" ? template : count === 1 ? template.one : template.other;
  return text.split(/\{([^{}]+)\}/).map((part, index) => {
    const [name = "", format] = part.split(":");
    return index % 2 ? formatPlaceholder(name, format) : part;
  });
}
