import type uPlot from "uplot";
import { findLowerBound, interpolateAt } from "../../rig/sampleBuffer";
import { isFiniteNumber } from "../format";
import type { Scene, Trace } from "./scene";

/** The cursor's x, and each trace's nearest point with its position in CSS pixels. */
export interface CursorReading {
  x: number;
  /** The number of significant digits that resolves one pixel of `x`. */
  xDigits: number;
  /** Whether the cursor is in the left half of the chart. */
  onLeft: boolean;
  points: ({ x: number; y: number; left: number; top: number } | undefined)[];
}

/** The sample time nearest to `time`, or `time` itself in a gap. */
function snapToSample(sampleTimes: ArrayLike<number>, time: number): number {
  const index = findLowerBound(sampleTimes, time);
  const [before = NaN, after = NaN, next = NaN] = [sampleTimes[index - 1], sampleTimes[index], sampleTimes[index + 1]];
  const nearest = time - before < after - time ? before : after;
  return Math.abs(nearest - time) <= next - after ? nearest : time;
}

export function readCursor(plot: uPlot, { traces, loop, sampleTimes }: Scene): CursorReading | undefined {
  const { left = -1, top = -1 } = plot.cursor;
  if (left < 0) return undefined;
  const { offsetLeft, offsetTop } = plot.over;
  const cursorX = plot.posToVal(left, "x");
  const x = sampleTimes ? snapToSample(sampleTimes, cursorX) : cursorX;
  const pixelWidth = Math.abs(plot.posToVal(left + 1, "x") - cursorX);

  function interpolatePoint(trace: Trace) {
    const y = interpolateAt({ t: trace.x, v: trace.y }, x);
    const top = offsetTop + plot.valToPos(y, trace.right ? "y2" : "y");
    return isFiniteNumber(y) ? { x, y, left: offsetLeft + plot.valToPos(x, "x"), top } : undefined;
  }

  function findNearestPoint({ x: xs, y: ys, right, style }: Trace) {
    let nearestPoint: CursorReading["points"][number];
    let minDistance = Infinity;
    let [hasPointBefore, hasPointAfter] = [false, false];
    for (let i = 0; i < xs.length; i++) {
      const [x, y] = [xs[i] ?? NaN, ys[i] ?? NaN];
      const pixelX = plot.valToPos(x, "x");
      const pixelY = plot.valToPos(y, right ? "y2" : "y");
      const distance = Math.hypot(pixelX - left, loop ? pixelY - top : 0);
      hasPointBefore ||= pixelX <= left + 4;
      hasPointAfter ||= pixelX >= left - 4;
      if (distance < minDistance)
        [minDistance, nearestPoint] = [distance, { x, y, left: offsetLeft + pixelX, top: offsetTop + pixelY }];
    }
    // There is no reading outside a curve's x range or in a gap.
    return isFiniteNumber(nearestPoint?.y) && (loop || style === "points" || (hasPointBefore && hasPointAfter))
      ? nearestPoint
      : undefined;
  }

  return {
    x,
    xDigits: Math.min(9, Math.max(4, Math.ceil(Math.log10(Math.abs(x) / pixelWidth)) + 1)),
    onLeft: left < plot.over.clientWidth / 2,
    points: traces.map((trace) =>
      trace.label ? (sampleTimes ? interpolatePoint : findNearestPoint)(trace) : undefined,
    ),
  };
}

/** Adds touch and arrow-key control of the cursor, since uPlot handles only the mouse. */
export function bindTouchAndKeys(plot: uPlot, focusable: HTMLElement, signal: AbortSignal): void {
  // The third argument, which uPlot's types leave out, passes the move on to the charts that share the cursor.
  const setCursor: (to: { left: number; top: number }, fire: boolean, share: boolean) => void = plot.setCursor;
  const moveCursor = (to: { left: number; top: number }) => setCursor(to, true, true);
  const handlePointer = (event: PointerEvent) => {
    if (event.pointerType === "mouse") return;
    const { left, top } = plot.over.getBoundingClientRect();
    moveCursor({ left: event.clientX - left, top: event.clientY - top });
  };
  const handleKeyDown = (event: KeyboardEvent) => {
    const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const { clientWidth: width, clientHeight: height } = plot.over;
    const { left = -1 } = plot.cursor;
    if (event.key === "Escape") hideCursor();
    if (!direction) return;
    event.preventDefault();
    const nextLeft = left < 0 ? width / 2 : left + direction * (event.shiftKey ? 20 : 2);
    moveCursor({ left: Math.min(width, Math.max(0, nextLeft)), top: height / 2 });
  };
  const hideCursor = () => moveCursor({ left: -10, top: -10 });
  plot.over.addEventListener("pointerdown", handlePointer, { signal });
  plot.over.addEventListener("pointermove", handlePointer, { signal });
  focusable.addEventListener("keydown", handleKeyDown, { signal });
  focusable.addEventListener("blur", hideCursor, { signal });
}
