import { getText } from "../../language";
import type { Spread, StepFigure, StepRow } from "../../rig";
import type { Trace } from "../../ui";

const colors = ["a", "b", "c", "d", "text"] as const;
const styles = ["solid", "dashed", "dash-dot", "dotted"] as const;
const emptySpread: Spread = { mean: null, sd: null };

/** A row's value under a quantity's key, such as `mean_mmhg` or `channels.distal`. */
export function getSpread(row: StepRow | undefined, key: string): Spread {
  const [field = "", channel] = key.split(".");
  return (channel ? row?.channels[channel] : (row?.[field as keyof StepRow] as Spread | undefined)) ?? emptySpread;
}

/** For each line of the figure: its curve, its points, and its error bars as one trace with gaps. */
export function createStepTraces(steps: StepRow[], { lines, against }: StepFigure, key: string): Trace[] {
  const traces = lines.flatMap(({ label, x, steps: rowIndexes }, i): Trace[] => {
    const spreads = rowIndexes.map((index) => getSpread(steps[index], key));
    const [color, y] = [colors[i % colors.length] ?? "a", spreads.map(({ mean }) => mean)];
    const bars = spreads.flatMap(({ mean, sd }) =>
      mean === null || sd === null ? [null, null, null] : [mean - sd, mean + sd, null],
    );
    return [
      ...(against === "step" ? [] : [{ label, x, y, color, style: styles[i % styles.length] }]),
      { label: against === "step" ? label : "", x, y, color, style: "points", width: 3.5 },
      { label: "", x: x.flatMap((value) => [value, value, value]), y: bars, color, width: 1.2 },
    ];
  });
  const flagged = lines
    .flatMap((line) => line.steps.map((rowIndex, i) => ({ row: steps[rowIndex], x: line.x[i] ?? NaN })))
    .filter(({ row }) => row && (!row.settled || row.flags.length > 0));
  if (flagged.length === 0) return traces;
  const [x, y] = [flagged.map(({ x }) => x), flagged.map(({ row }) => getSpread(row, key).mean)];
  return [...traces, { label: getText("recordings.flagged"), x, y, color: "text", style: "crosses" }];
}
