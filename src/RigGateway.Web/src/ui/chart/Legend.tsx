import type { ReadonlySignal } from "@preact/signals";
import { formatSignificant } from "../format";
import type { CursorReading } from "./cursor";
import { type Axis, dashPatterns, type Scene, type Trace } from "./scene";

function Swatch({ trace: { color, style = "solid", opacity } }: { trace: Trace }) {
  return (
    <svg class="swatch" viewBox="0 0 22 8" aria-hidden="true" style={{ stroke: `var(--${color})`, opacity }}>
      <path
        d={style === "crosses" ? "M8 1l6 6m0-6l-6 6" : "M3 4h17"}
        stroke-width={style === "points" ? 5 : 2}
        stroke-dasharray={dashPatterns[style].join(" ")}
      />
    </svg>
  );
}

export function Legend({ traces }: { traces: readonly Trace[] }) {
  return (
    <ul class="legend">
      {traces
        .filter((trace) => trace.label)
        .map((trace) => (
          <li key={trace.label}>
            <Swatch trace={trace} /> {trace.label}
          </li>
        ))}
    </ul>
  );
}

const formatAxisValue = (value: number, axis: Axis, digits = 4) =>
  `${axis.formatValue?.(value) ?? formatSignificant(value, digits)} ${axis.unit ?? ""}`;

/** The values under the cursor, in the opposite corner, with a marker on each point. */
export function CursorValues({
  cursor,
}: {
  cursor: ReadonlySignal<{ reading: CursorReading; scene: Scene } | undefined>;
}) {
  if (!cursor.value) return null;
  const { reading, scene } = cursor.value;
  const points = scene.traces.flatMap((trace, i) => (reading.points[i] ? [{ trace, ...reading.points[i] }] : []));
  return (
    <>
      {points.map(({ trace, left, top }) => (
        <span
          key={trace.label}
          class="ring"
          style={{ translate: `${left}px ${top}px`, color: `var(--${trace.color})` }}
        />
      ))}
      <div class={`readings ${reading.onLeft ? "right" : ""}`}>
        {!scene.loop && <span class="muted">{formatAxisValue(reading.x, scene.x, reading.xDigits)}</span>}
        {points.map(({ trace, x, y }) => (
          <span key={trace.label}>
            <Swatch trace={trace} /> {scene.loop && `${formatAxisValue(x, scene.x)}, `}
            <strong>{formatAxisValue(y, (trace.right && scene.y2) || scene.y)}</strong>
          </span>
        ))}
      </div>
    </>
  );
}
