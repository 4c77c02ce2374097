import type { ComponentChildren } from "preact";
import { Badge, type Origin } from "./Badge";
import { formatFixed } from "./format";
import type { Color } from "./theme";

interface Props {
  label: string;
  /** A missing or non-finite number is shown as a dash. */
  value: number | string | null | undefined;
  decimals?: number;
  unit?: string;
  color?: Color;
  origin?: Origin;
  /** A small line underneath, such as the value in other units. */
  note?: ComponentChildren;
  large?: boolean;
}

/** A labelled value with its unit. Group several in `<div class="readouts">`. */
export function Readout({ label, value, decimals, unit, color = "text", origin, note, large }: Props) {
  return (
    <dl class={`readout ${large ? "large" : ""}`}>
      <dt>
        {label} {origin && <Badge kind={origin} />}
      </dt>
      <dd>
        <span class="readout-value" data-readout={label} style={{ color: `var(--${color})` }}>
          {typeof value === "string" ? value : formatFixed(value, decimals)}
        </span>{" "}
        <span class="unit">{unit}</span>
      </dd>
      {note && <dd class="hint">{note}</dd>}
    </dl>
  );
}
