import type { RefObject } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Range } from "../../ui";
import { shiftRange, zoomRange } from "./zoom";

/**
 * Zooms by pinch or Ctrl+wheel, and pans by two fingers or horizontal scroll. One finger moves the cursor, and the
 * plain wheel scrolls the page.
 */
export function useGestures(
  element: RefObject<HTMLElement | null>,
  range: Range,
  setRange: (range: Range) => void,
): void {
  const latest = useRef({ range, setRange });
  latest.current = { range, setRange };

  useEffect(() => {
    const charts = element.current;
    if (!charts) return;
    const abortController = new AbortController();
    const options = { signal: abortController.signal, passive: false };
    let pinch: { middle: number; spread: number } | undefined;

    function transformRange(event: Event, factor: number, atX: number, panPixels: number): void {
      const { left, width } = (charts?.querySelector(".u-over") ?? document.body).getBoundingClientRect();
      const [from, to] = latest.current.range;
      const next = zoomRange(shiftRange([from, to], ((to - from) * panPixels) / width), factor, (atX - left) / width);
      event.preventDefault();
      // Several events may arrive before the next render.
      latest.current.range = next;
      latest.current.setRange(next);
    }

    function handleWheel(event: WheelEvent): void {
      const { deltaX, deltaY, clientX } = event;
      if (event.ctrlKey || event.metaKey)
        transformRange(event, Math.exp(Math.max(-50, Math.min(50, deltaY)) / 100), clientX, 0);
      else if (Math.abs(deltaX) > Math.abs(deltaY)) transformRange(event, 1, clientX, deltaX);
    }

    function handleTouch(event: TouchEvent): void {
      const [first, second] = event.touches;
      const previous = pinch;
      pinch = first &&
        second && {
          middle: (first.clientX + second.clientX) / 2,
          spread: Math.max(20, Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY)),
        };
      if (pinch && previous && event.type === "touchmove") {
        transformRange(event, previous.spread / pinch.spread, pinch.middle, previous.middle - pinch.middle);
      }
    }

    charts.addEventListener("wheel", handleWheel, options);
    charts.addEventListener("touchstart", handleTouch, options);
    charts.addEventListener("touchmove", handleTouch, options);
    return () => abortController.abort();
  }, []);
}
