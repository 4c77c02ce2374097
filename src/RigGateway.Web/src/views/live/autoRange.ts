import { isFiniteNumber, type Range, type Trace } from "../../ui";

/**
 * Returns a function that updates an axis range with hysteresis: it grows at once in multiples of `step`, and shrinks
 * only when the data need less than 65 % of it.
 */
export function createAutoRange(step: number, initial: Range): (traces: readonly Trace[]) => Range {
  let range = initial;
  return (traces) => {
    let [min, max] = [Infinity, -Infinity];
    for (const { y } of traces) {
      for (let i = 0; i < y.length; i++) {
        const value = y[i];
        if (isFiniteNumber(value)) [min, max] = [Math.min(min, value), Math.max(max, value)];
      }
    }
    if (min > max) return range;
    const required: Range = [step * Math.floor(min / step - 0.4), step * Math.ceil(max / step + 0.4)];
    const fits = min > range[0] && max < range[1];
    if (!fits || required[1] - required[0] < 0.65 * (range[1] - range[0])) range = required;
    return range;
  };
}
