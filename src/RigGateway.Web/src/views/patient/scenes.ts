import { getText } from "../../language";
import type { PatientReport, Waveforms } from "../../rig";
import type { Axis, Color, Scene, Trace } from "../../ui";
import type { ExperimentResult } from "./report";

type Curve = Pick<Trace, "x" | "y">;

const interventionSeconds = 100;
const timeAxis = { label: getText("common.time"), unit: "s" };
const pressureAxis = { label: getText("common.pressure"), unit: "mmHg" };
const unblockedStyle = { label: getText("patient.with-reflexes"), color: "a", style: "dash-dot", width: 1.5 } as const;

/** The traces before the intervention, without the blockade if there is one, and after it. */
function createComparisonTraces(
  { report, unblocked }: ExperimentResult,
  color: Color,
  getCurve: (waveforms: Waveforms) => Curve,
  fill = false,
): Trace[] {
  const { before, after } = report.traces;
  return [
    before &&
      ({ label: getText("patient.before"), color: "muted", style: "dashed", width: 1.5, ...getCurve(before) } as const),
    unblocked && { ...unblockedStyle, ...getCurve(unblocked.traces.after) },
    {
      label: before ? getText("patient.after") : getText("common.at-rest"),
      color,
      width: 2.4,
      fill,
      ...getCurve(after),
    },
  ].filter((trace) => !!trace);
}

const getTrend = ({ traces: { trend } }: PatientReport, name: keyof PatientReport["traces"]["trend"]) => ({
  x: trend.t,
  y: trend[name],
  width: 1.5,
});

/** The whole run, with the two averaging intervals shaded. */
function createTrendScene(title: string, y: Axis, report: PatientReport, traces: Trace[]): Scene {
  const values = [...traces.flatMap((trace) => Array.from(trace.y, Number)), ...(y.include ?? [])];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return {
    title,
    x: timeAxis,
    // The mark's label needs room above the curves.
    y: { ...y, include: [low, high + 0.1 * (high - low)] },
    traces,
    bands: [report.before, report].flatMap((interval) =>
      interval ? [{ from: interval.from_s, to: interval.to_s }] : [],
    ),
    marks: report.before ? [{ x: interventionSeconds, label: getText("patient.intervention") }] : [],
  };
}

export const createAortaScene = (run: ExperimentResult): Scene => ({
  title: getText("patient.aorta"),
  x: timeAxis,
  y: pressureAxis,
  traces: createComparisonTraces(run, "pressure", ({ beat }) => ({ x: beat.t, y: beat.aorta_mmhg }), true),
});

export const createLoopScene = (run: ExperimentResult): Scene => ({
  title: getText("patient.left-ventricle-loop"),
  loop: true,
  x: { label: getText("shared.volume"), unit: "mL" },
  y: pressureAxis,
  traces: createComparisonTraces(
    run,
    "volume",
    ({ beat }) => ({ x: beat.left_ventricle_ml, y: beat.left_ventricle_mmhg }),
    true,
  ),
});

export function createLeftHeartScene({ report }: ExperimentResult): Scene {
  const { beat } = report.traces.after;
  return {
    title: report.before ? getText("patient.left-heart-after") : getText("patient.left-heart"),
    x: timeAxis,
    y: pressureAxis,
    traces: [
      { label: getText("patient.aorta"), color: "pressure", width: 2.4, x: beat.t, y: beat.aorta_mmhg },
      { label: getText("patient.ventricle"), color: "volume", style: "dashed", x: beat.t, y: beat.left_ventricle_mmhg },
      { label: getText("patient.atrium"), color: "c", style: "dotted", x: beat.t, y: beat.left_atrium_mmhg },
    ],
  };
}

export const createPressureScene = ({ report, unblocked }: ExperimentResult) =>
  createTrendScene(getText("patient.arterial-pressure"), pressureAxis, report, [
    {
      label: getText("patient.systolic-and-diastolic"),
      color: "pressure",
      opacity: 0.5,
      ...getTrend(report, "systolic_mmhg"),
    },
    { label: "", color: "pressure", opacity: 0.5, ...getTrend(report, "diastolic_mmhg") },
    { label: getText("common.mean"), color: "pressure", ...getTrend(report, "mean_mmhg"), width: 2.4 },
    ...(unblocked
      ? [{ ...unblockedStyle, label: getText("patient.mean-with-reflexes"), ...getTrend(unblocked, "mean_mmhg") }]
      : []),
  ]);

export const createRateScene = ({ report, unblocked }: ExperimentResult) =>
  createTrendScene(
    getText("shared.heart-rate"),
    { label: getText("common.rate"), unit: getText("common.bpm"), include: [60, 70] },
    report,
    [
      ...(unblocked ? [{ ...unblockedStyle, ...getTrend(unblocked, "bpm") }] : []),
      {
        label: unblocked ? getText("patient.blocked") : getText("common.rate"),
        color: "text",
        ...getTrend(report, "bpm"),
      },
    ],
  );

export const createBreathingScene = (run: ExperimentResult): Scene => ({
  title: getText("patient.breathing"),
  x: timeAxis,
  y: { label: getText("patient.lung-volume"), unit: "L" },
  traces: createComparisonTraces({ ...run, unblocked: undefined }, "flow", ({ breathing: waveforms }) => ({
    x: waveforms.t,
    y: waveforms.lung_volume_l,
  })),
});

export const createGasScene = ({ report }: ExperimentResult) =>
  createTrendScene(
    getText("patient.arterial-gases"),
    { label: getText("patient.partial-pressure"), unit: "mmHg" },
    report,
    [
      { label: "PaO₂", color: "b", ...getTrend(report, "pao2_mmhg"), width: 2.4 },
      { label: "PaCO₂", color: "c", ...getTrend(report, "paco2_mmhg"), width: 1 },
    ],
  );
