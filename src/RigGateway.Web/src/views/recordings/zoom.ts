import type { Envelope } from "../../rig";
import type { Range } from "../../ui";

const minSpanSeconds = 0.2;

/** Shifts the range into 0 to `seconds`, and shortens it only if it does not fit. */
export function clampRange([from, to]: Range, seconds: number): Range {
  const span = Math.min(Math.max(to - from, minSpanSeconds), Math.max(seconds, minSpanSeconds));
  const start = Math.max(0, Math.min((from + to - span) / 2, seconds - span));
  return [start, start + span];
}

/** Multiplies the span by `factor`, keeping the time at the fraction `anchor` fixed. */
export function zoomRange([from, to]: Range, factor: number, anchor = 0.5): Range {
  const span = Math.max((to - from) * factor, minSpanSeconds);
  const start = from + anchor * (to - from - span);
  return [start, start + span];
}

export const shiftRange = ([from, to]: Range, seconds: number): Range => [from + seconds, to + seconds];

export const centerRange = (range: Range, time: number): Range => shiftRange(range, time - (range[0] + range[1]) / 2);

/** The unit in which a span's ticks are round numbers, and the seconds in one of it. */
export const getTimeUnit = ([from, to]: Range): [unit: string, seconds: number] =>
  to - from > 3 * 3600 ? ["h", 3600] : to - from > 600 ? ["min", 60] : ["s", 1];

/** Replaces the part of `coarse` that `fine` covers, so that zooming and panning never show a blank. */
export function spliceEnvelopes(coarse: Envelope, fine: Envelope | undefined): Envelope {
  const [first, last] = [fine?.t[0], fine?.t.at(-1)];
  if (!fine || first === undefined || last === undefined) return coarse;
  const [startIndex, endIndex] = [coarse.t.filter((t) => t < first).length, coarse.t.filter((t) => t <= last).length];
  const spliceValues = <T>(around: T[], middle: T[]) => [
    ...around.slice(0, startIndex),
    ...middle,
    ...around.slice(endIndex),
  ];
  return {
    t: spliceValues(coarse.t, fine.t),
    min: spliceValues(coarse.min, fine.min),
    max: spliceValues(coarse.max, fine.max),
  };
}

/** One line through both extremes of each slice in a range, and of the slice beyond each end. */
export function toPolyline({ t, min, max }: Envelope, [from, to]: Range): { x: number[]; y: (number | null)[] } {
  const [x, y]: [number[], (number | null)[]] = [[], []];
  t.forEach((time, i) => {
    if ((t[i + 1] ?? time) < from || (t[i - 1] ?? time) > to) return;
    const [low = null, high = null] = [min[i], max[i]];
    // Going to the nearer extreme first keeps a slope smooth.
    const falling = low !== null && high !== null && (y.at(-1) ?? low) > (low + high) / 2;
    for (const value of low === high ? [low] : falling ? [high, low] : [low, high]) {
      x.push(time);
      y.push(value);
    }
  });
  return { x, y };
}
