import type { ComponentChildren } from "preact";
import { useGuardedClick } from "./click";

interface ChoiceProps<T> {
  /** The accessible name of the group. */
  label: string;
  options: readonly (readonly [value: T, label: string])[];
  /** The selected value, or an array for multiple selection. */
  value: T | readonly T[] | undefined;
  onChange(value: T): void;
  disabled?: boolean;
}

/** A segmented control. */
export function Choice<T extends string | number>({ label, options, value, onChange, disabled }: ChoiceProps<T>) {
  const selected: unknown[] = [value].flat();
  return (
    <fieldset class="choice" aria-label={label} disabled={disabled}>
      {options.map(([option, text]) => (
        <button key={option} type="button" aria-pressed={selected.includes(option)} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

interface ToggleProps {
  checked: boolean;
  onChange(checked: boolean): void;
  disabled?: boolean;
  children: ComponentChildren;
}

/** An invalid field in the enclosing form blocks switching on, but never switching off. */
export function Toggle({ checked, onChange, disabled, children }: ToggleProps) {
  const handleClick = useGuardedClick(() => onChange(!checked), { skipValidation: checked });
  return (
    <button type="button" class="toggle" role="switch" aria-checked={checked} disabled={disabled} onClick={handleClick}>
      {children}
    </button>
  );
}
