import { formatDecimal } from "../language";
import { NumberField, type NumberFieldProps } from "./NumberField";

interface Props extends Omit<NumberFieldProps, "children"> {
  value: number;
  min: number;
  max: number;
  step: number;
  /** The limits of typed input, if wider than the track's `min` and `max`. */
  limits?: { min: number; max: number };
}

/** A range input with a number field. `onChange` is called continuously while it is dragged. */
export function Slider({ step, limits, ...field }: Props) {
  const { label, value, min, max, unit = "", disabled, onChange } = field;
  const fillFraction = Math.min(1, Math.max(0, (value - min) / (max - min)));
  return (
    <NumberField {...field} {...limits}>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={`${formatDecimal(+value.toPrecision(4))} ${unit}`}
        {...{ min, max, step, value, disabled }}
        style={{ "--filled": `${100 * fillFraction}%` }}
        onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
      />
    </NumberField>
  );
}
