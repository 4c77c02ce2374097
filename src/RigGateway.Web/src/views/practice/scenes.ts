import { type Exercise, interpolateAt } from "../../rig";
import type { Scene } from "../../ui";
import type { LabelGetter } from "./context";
import type { BlockOfKind, Capture, StudentWork } from "./exercise";

// A report may be printed in black, so each curve has its own dashes.
const traceStyles = [
  { color: "pressure", style: "solid" },
  { color: "a", style: "dashed" },
  { color: "c", style: "dotted" },
  { color: "b", style: "dash-dot" },
] as const;

const getTraceStyle = (index: number) => traceStyles[index % traceStyles.length] ?? traceStyles[0];

const createAxes = (getLabel: LabelGetter, show: "pressure" | "flow") => ({
  x: { label: getLabel("time"), unit: "s", include: [0] },
  y: { label: getLabel(show), unit: show === "flow" ? "mL/s" : "mmHg" },
});

export function createFigureScene(
  figure: BlockOfKind<"figure">,
  { models }: Exercise,
  { captures }: StudentWork,
  getLabel: LabelGetter,
): Scene {
  const sources = figure.of.flatMap((name, index) => {
    const beats = models[name] ?? captures[name];
    const simulated = models[name] !== undefined || captures[name]?.simulated;
    return beats ? [{ index, simulated, label: beats.label, curve: beats[figure.show] }] : [];
  });
  const [first] = sources;
  const mixed = sources.some(({ simulated }) => simulated !== first?.simulated);
  return {
    title: figure.title,
    origin: !first || mixed ? undefined : first.simulated ? "simulated" : "measured",
    ...createAxes(getLabel, figure.show),
    traces: sources.map(({ index, simulated, label, curve }) => ({
      label: mixed ? `${label} (${getLabel(simulated ? "simulated" : "measured")})` : label,
      ...{ x: curve.t, y: curve.v, ...getTraceStyle(index) },
    })),
    marks:
      first &&
      figure.marks.map((x, i) => ({
        x,
        y: interpolateAt(first.curve, x),
        label: String.fromCharCode(65 + i),
        color: "text",
      })),
  };
}

export const createFitScene = (
  { label, simulated, mean_beat: { t, v }, fits }: Capture,
  getLabel: LabelGetter,
): Scene => ({
  title: getLabel("mean-beat"),
  origin: simulated ? "simulated" : undefined,
  ...createAxes(getLabel, "pressure"),
  traces: [
    {
      label: `${label} (${getLabel(simulated ? "simulated" : "measured")})`,
      x: t,
      y: v,
      width: 3,
      ...getTraceStyle(0),
    },
    ...fits.map((fit, i) => ({
      label: simulated ? fit.model : `${fit.model} (${getLabel("simulated")})`,
      x: t,
      y: fit.pressure_mmhg,
      width: 1.6,
      ...getTraceStyle(i + 1),
    })),
  ],
});
