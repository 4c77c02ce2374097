import uPlot from "uplot";
import { isFiniteNumber } from "../format";
import type { Axis, Range, Scene } from "./scene";

/** To one significant figure. */
function roundDown(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return Number((Math.floor(value / decade) * decade).toPrecision(1));
}

function fitRange(axis: Axis | undefined, lists: ArrayLike<number | null>[], padded: boolean): Range {
  if (axis?.range) return axis.range;
  let [min, max] = [Infinity, -Infinity];
  for (const list of [...lists, axis?.include ?? []]) {
    for (let i = 0; i < list.length; i++) {
      const value = list[i];
      if (!isFiniteNumber(value) || (axis?.log && value <= 0)) continue;
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
  }
  if (min > max) return axis?.log ? [1, 10] : [0, 1];
  // Rounding noise on a constant is not a range.
  if (max - min < 1e-9 * Math.abs(max)) min = max;
  if (!padded && min < max) return [min, max];
  // uPlot starts a logarithmic axis's ticks at its lower end, which must therefore be a round number.
  if (axis?.log) return [roundDown(min / 1.1), max * 1.2];
  const [low, high] = uPlot.rangeNum(min, max, 0.1, true);
  return [low ?? min, high ?? max];
}

export function getAxisRanges({ x, y, y2, traces, loop = false }: Scene): Record<"x" | "y" | "y2", Range> {
  const xs = traces.map((trace) => trace.x);
  const getYValues = (right: boolean) => traces.filter((trace) => !trace.right !== right).map((trace) => trace.y);
  return {
    x: fitRange(x, xs, loop),
    y: fitRange(y, getYValues(false), true),
    y2: fitRange(y2, getYValues(true), true),
  };
}
