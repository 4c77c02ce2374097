import { useMemo, useRef } from "preact/hooks";
import { getText } from "../../language";
import type { Envelope } from "../../rig";
import { formatDuration, isFiniteNumber, type Range } from "../../ui";
import { centerRange, shiftRange, toPolyline, zoomRange } from "./zoom";

interface Props {
  envelope: Envelope | undefined;
  seconds: number;
  range: Range;
  onChange(range: Range): void;
}

/** A path in a box that is as wide as the recording's seconds, and 1 high. */
function getPath(envelope: Envelope): string {
  const { x, y } = toPolyline(envelope, [0, Infinity]);
  const [low, high] = [Math.min(...y.filter(isFiniteNumber)), Math.max(...y.filter(isFiniteNumber))];
  const getSegment = (value: number | null, i: number) =>
    isFiniteNumber(value)
      ? `${isFiniteNumber(y[i - 1]) ? "L" : "M"}${x[i]} ${((high - value) / (high - low || 1)).toFixed(3)}`
      : "";
  return y.map(getSegment).join("");
}

/** An overview of the whole recording, with a draggable window on `range`. */
export function RangeSelector({ envelope, seconds, range, onChange }: Props) {
  const [from, to] = range;
  const shape = useMemo(() => envelope && getPath(envelope), [envelope]);
  const dragOffset = useRef(0);

  function handlePointer(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const { left, width } = event.currentTarget.getBoundingClientRect();
    const time = ((event.clientX - left) / width) * seconds;
    if (event.type === "pointerdown") {
      event.currentTarget.setPointerCapture(event.pointerId);
      dragOffset.current = time >= from && time <= to ? time - (from + to) / 2 : 0;
    }
    if (event.currentTarget.hasPointerCapture(event.pointerId)) onChange(centerRange(range, time - dragOffset.current));
  }

  function handleKeyDown(event: KeyboardEvent): void {
    const next = {
      ArrowLeft: shiftRange(range, (from - to) / 4),
      ArrowRight: shiftRange(range, (to - from) / 4),
      ArrowUp: zoomRange(range, 0.5),
      ArrowDown: zoomRange(range, 2),
      Home: centerRange(range, 0),
      End: centerRange(range, seconds),
    }[event.key];
    if (!next) return;
    event.preventDefault();
    onChange(next);
  }

  const formatPercent = (time: number) => `${Math.min(100, (100 * time) / (seconds || 1))}%`;
  return (
    <div
      class="recordings-overview"
      role="slider"
      tabIndex={0}
      aria-label={getText("recordings.range-selector")}
      aria-valuemin={0}
      aria-valuemax={seconds}
      aria-valuenow={from}
      aria-valuetext={getText("shared.range", { from: formatDuration(from), to: formatDuration(to) })}
      onPointerDown={handlePointer}
      onPointerMove={handlePointer}
      onKeyDown={handleKeyDown}
    >
      <svg viewBox={`0 -0.2 ${seconds || 1} 1.4`} preserveAspectRatio="none" aria-hidden="true">
        <path d={shape} />
      </svg>
      <span style={{ left: formatPercent((from + to) / 2), width: formatPercent(to - from) }} />
    </div>
  );
}
