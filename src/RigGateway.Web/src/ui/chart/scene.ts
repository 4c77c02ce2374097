import type { Origin } from "../Badge";
import type { Color } from "../theme";

export type Range = readonly [min: number, max: number];

export interface Axis {
  label: string;
  unit?: string;
  /** If undefined, the axis fits the data. */
  range?: Range;
  /** Values that a fitted axis always shows, such as zero. */
  include?: readonly number[];
  log?: boolean;
  /** Formats tick labels and cursor values. */
  formatValue?(value: number): string;
  /** Draws the grid but no ticks or label, for a chart stacked on another. */
  hideLabels?: boolean;
}

/** Each trace has its own x. A null or NaN in y is a gap. */
export interface Trace {
  /** Traces with an empty label stay out of the legend. */
  label: string;
  x: ArrayLike<number>;
  y: ArrayLike<number | null>;
  color: Color;
  /** Give overlaid traces different styles: colour must not be the only cue. */
  style?: "solid" | "dashed" | "dotted" | "dash-dot" | "points" | "crosses";
  /** In CSS pixels: a line's width, or a point's radius. */
  width?: number;
  opacity?: number;
  /** Tints the area under a curve, or inside a loop. */
  fill?: boolean;
  /** Uses the right-hand axis, `y2`. */
  right?: boolean;
}

/** A shaded x range. */
export interface Band {
  from: number;
  to: number;
}

/** A labelled line across the chart at `x` or at `y`, or a labelled point at both. */
export interface Mark {
  x?: number;
  y?: number;
  label?: string;
  color?: Color;
}

export interface Scene {
  title: string;
  x: Axis;
  y: Axis;
  y2?: Axis;
  traces: readonly Trace[];
  bands?: readonly Band[];
  marks?: readonly Mark[];
  /** For loops and scatter plots, whose x is not in order: the cursor finds the nearest point in the plane. */
  loop?: boolean;
  /**
   * For signals against time: the cursor snaps to these times, and each trace is interpolated there. With the pressure's
   * times, its readings are a row of the CSV export.
   */
  sampleTimes?: ArrayLike<number>;
  /** Shown as a badge, and written on the PNG. */
  origin?: Origin;
}

export const formatAxisTitle = ({ label, unit }: Axis) => (unit ? `${label} (${unit})` : label);

export const dashPatterns = {
  solid: [],
  dashed: [6, 4],
  dotted: [0.5, 4],
  "dash-dot": [9, 4, 0.5, 4],
  points: [0.1, 8],
  crosses: [],
};

const channelStyles: Pick<Trace, "color" | "style">[] = [
  { color: "b" },
  { color: "c", style: "dash-dot" },
  { color: "e", style: "dotted" },
  { color: "f", style: "dashed" },
  { color: "a", style: "dash-dot" },
  { color: "d", style: "dotted" },
];

/** The style of the additional channel at `index`, which is the same in every view. */
export const getChannelStyle = (index: number) =>
  channelStyles[index % channelStyles.length] ?? ({ color: "muted" } as const);
