import type { Samples } from "../../rig";

/** Rotates a periodic beat to start at the minimum before its peak, as a measured beat does. */
export function rotateToFoot({ t, v }: Samples): Samples {
  const peak = v.indexOf(Math.max(...v));
  const foot = v.indexOf(Math.min(...v.slice(0, peak + 1)));
  return { t, v: [...v.slice(foot), ...v.slice(0, foot)] };
}

/** Both axes from 0 to 100 %, so that beats of any rate and size can be compared by their shape. */
export function normalizeBeat({ t, v }: Samples): Samples {
  const values = v.filter(Number.isFinite);
  const [low, high, end] = [Math.min(...values), Math.max(...values), t.at(-1) ?? 1];
  return { t: t.map((time) => (100 * time) / end), v: v.map((value) => (100 * (value - low)) / (high - low)) };
}
