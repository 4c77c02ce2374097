import { useLayoutEffect, useState } from "preact/hooks";
import type { CuffCurve } from "../../rig";

const playbackSpeed = 10;

/** Restarts when `readingNumber` changes. Returns the playback time in seconds, or Infinity after `seconds`. */
export function usePlayback(readingNumber: number | undefined, seconds: number): number {
  const [time, setTime] = useState(Infinity);
  useLayoutEffect(() => {
    if (readingNumber === undefined || matchMedia("(prefers-reduced-motion: reduce)").matches) return setTime(Infinity);
    const startMs = performance.now();
    let frame = 0;
    (function advanceFrame() {
      const elapsed = ((performance.now() - startMs) / 1000) * playbackSpeed;
      setTime(elapsed < seconds ? elapsed : Infinity);
      if (elapsed < seconds) frame = requestAnimationFrame(advanceFrame);
    })();
    return () => cancelAnimationFrame(frame);
  }, [readingNumber]);
  return time;
}

export function truncateCurve(curve: CuffCurve, time: number): CuffCurve {
  const end = curve.x.findIndex((x) => x > time);
  return end < 0 ? curve : { x: curve.x.slice(0, end), y: curve.y.slice(0, end) };
}
