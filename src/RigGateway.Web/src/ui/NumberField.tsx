import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { formatDecimal } from "../language";
import { type FormField, useFieldRegistration } from "./Form";
import { formatDuration, isFiniteNumber } from "./format";
import { type InputConstraints, parseInput } from "./inputParser";

export interface NumberFieldProps extends InputConstraints {
  label: string;
  value: number | null | undefined;
  /** Called on Enter, blur or a click of a form button, and only with a value within `min` and `max`. */
  onChange(value: number): void;
  /** Called when the field is left empty. Without it, an empty field is invalid. */
  onClear?(): void;
  /** Called on each input event with the parsed value, or null if the text is empty or invalid. */
  onType?(value: number | null): void;
  decimals?: number;
  /** The maximum number of significant digits when `decimals` is undefined. Defaults to 4. */
  digits?: number;
  /** Writes a very large or small value as 1.6e8, which fits the field. */
  scientific?: boolean;
  hint?: ComponentChildren;
  disabled?: boolean;
  /** Rendered after the input, as a slider's track is. An input event there discards the pending text. */
  children?: ComponentChildren;
}

/** The pending text of a focused or invalid field. */
interface Draft {
  text: string;
  edited?: boolean;
  error?: string;
}

function formatValue({ value, decimals, digits = 4, time, scientific }: NumberFieldProps): string {
  if (!isFiniteNumber(value)) return "";
  if (time && Number.isInteger(value)) return formatDuration(value);
  if (scientific && value !== 0 && (Math.abs(value) >= 1e6 || Math.abs(value) < 1e-3)) {
    return (+value.toPrecision(digits)).toExponential().replace("+", "");
  }
  if (decimals !== undefined) return value.toFixed(decimals);
  return `${Number.isInteger(value) ? value : +value.toPrecision(digits)}`;
}

/**
 * Shows `value`, except between focus and blur, Enter or Escape. Invalid text remains, and blocks the form's buttons,
 * until it is corrected or discarded with Escape.
 */
export function NumberField(props: NumberFieldProps) {
  const { label, value, onChange, onClear, onType, unit, min, time, hint, disabled, children } = props;
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const [draft, setDraft] = useState<Draft>();
  const formattedValue = formatDecimal(formatValue(props));

  function commitInput(): ReturnType<FormField["commitInput"]> {
    if (!draft?.edited || input.current?.matches(":disabled")) {
      setDraft(undefined);
      return "unchanged";
    }
    const isCleared = !draft.text.trim() && (onClear || !isFiniteNumber(value));
    const parsed = isCleared ? undefined : parseInput(draft.text, props);
    setDraft(parsed?.error ? { ...draft, error: parsed.error } : undefined);
    if (!parsed) onClear?.();
    else if (parsed.value === undefined) return "invalid";
    else onChange(parsed.value);
    return "changed";
  }

  function revealInput(): void {
    for (
      let details = input.current?.closest("details");
      details;
      details = details.parentElement?.closest("details")
    ) {
      details.open = true;
    }
    input.current?.focus({ preventScroll: true });
    input.current?.scrollIntoView({ block: "center" });
  }

  const beginEditing = () => setDraft((current) => current ?? { text: formattedValue });
  const discardInput = () => setDraft(undefined);
  useFieldRegistration({ commitInput, revealInput, discardInput });

  // A change of `unit` invalidates the pending text.
  useLayoutEffect(discardInput, [unit]);

  // The field keeps the focus after Enter, so select the text for the next key to replace.
  useLayoutEffect(() => {
    if (!draft && document.activeElement === input.current) input.current?.select();
  }, [formattedValue, draft]);

  const isOutdated = draft && !draft.edited && draft.text !== formattedValue;
  return (
    <div class="field" onInput={({ target }) => target === input.current || discardInput()}>
      <label for={id}>{label}</label>
      <span class="field-box">
        <input
          ref={input}
          id={id}
          type="text"
          // A phone's decimal keypad has no minus sign and no colon.
          inputMode={time || (min !== undefined && min < 0) ? "text" : "decimal"}
          autocomplete="off"
          maxLength={32}
          value={draft?.text ?? formattedValue}
          class={isOutdated ? "muted" : undefined}
          disabled={disabled}
          aria-invalid={draft?.error !== undefined}
          aria-describedby={`${id}-unit ${id}-hint`}
          onFocus={(event) => {
            beginEditing();
            event.currentTarget.select();
          }}
          onPointerDown={({ currentTarget }) => currentTarget === document.activeElement && beginEditing()}
          onInput={({ currentTarget: { value: text } }) => {
            setDraft({ text, edited: true });
            onType?.(parseInput(text, props).value ?? null);
          }}
          onBlur={commitInput}
          onKeyDown={({ key }) =>
            key === "Enter" ? commitInput() : key === "Escape" ? discardInput() : beginEditing()
          }
        />
        <span class="unit" id={`${id}-unit`}>
          {unit}
        </span>
      </span>
      {children}
      <span id={`${id}-hint`} class={draft?.error ? "hint invalid" : "hint"} role={draft?.error ? "alert" : undefined}>
        {draft?.error ?? hint}
      </span>
    </div>
  );
}
