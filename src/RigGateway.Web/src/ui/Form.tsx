import { type ComponentChildren, createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";

export interface FormField {
  /** Parses the pending text and calls `onChange` if it is valid. */
  commitInput(): "unchanged" | "changed" | "invalid";
  /** Focuses the field and scrolls it into view. */
  revealInput(): void;
  /** Discards the pending text. */
  discardInput(): void;
}

/** The fields that an action depends on. */
export class FieldGroup {
  readonly fieldRefs = new Set<{ current: FormField }>();

  /** Commits every field, and reveals the first invalid one. */
  commitInput(): ReturnType<FormField["commitInput"]> {
    const fields = [...this.fieldRefs].map(({ current }) => current);
    const outcomes = fields.map((field) => field.commitInput());
    const invalidField = fields[outcomes.indexOf("invalid")];
    invalidField?.revealInput();
    return invalidField ? "invalid" : outcomes.includes("changed") ? "changed" : "unchanged";
  }

  /** Commits every field, and returns whether all are valid. A `Button` does this itself. */
  validateInput(): boolean {
    return this.commitInput() !== "invalid";
  }

  discardInput(): void {
    for (const { current } of this.fieldRefs) current.discardInput();
  }
}

export const FieldGroupContext = createContext<FieldGroup | null>(null);

/** For a component that renders `<Form fields={fields}>` and calls `fields.validateInput()`. */
export const useFieldGroup = () => useState(() => new FieldGroup())[0];

/** Blocks its buttons while one of its fields is invalid. It adds no element, and nested forms are independent. */
export function Form({ fields, children }: { fields?: FieldGroup; children: ComponentChildren }) {
  const defaultGroup = useFieldGroup();
  return <FieldGroupContext.Provider value={fields ?? defaultGroup}>{children}</FieldGroupContext.Provider>;
}

/** Registers `field` with the enclosing form. */
export function useFieldRegistration(field: FormField): void {
  const fields = useContext(FieldGroupContext);
  const latest = useRef(field);
  latest.current = field;
  useEffect(() => {
    fields?.fieldRefs.add(latest);
    return () => void fields?.fieldRefs.delete(latest);
  }, [fields]);
}
