import { getText } from "../../language";
import {
  type Axis,
  type Band,
  formatFixed,
  formatSignificant,
  type Mark,
  type Range,
  type Scene,
  type Trace,
} from "../../ui";
import type { CurveName, LabResult } from "./curves";
import { models } from "./models";
import type { RigBeat } from "./rigBeat";
import { getSystoleSeconds } from "./values";

type Line = { x: number[]; y: number[] };

const timeAxis: Axis = { label: getText("common.time"), unit: "s" };
// Fixed `include` values make a slider move the curve instead of rescaling the axis.
const pressureAxis: Axis = { label: getText("common.pressure"), unit: "mmHg", include: [60, 140] };
const flowAxis: Axis = { label: getText("common.flow"), unit: "mL/s", include: [0, 500] };
const origin = "simulated";

function repeatBeat({ x, y }: Line, period: number, count: number, from = 0): Line {
  const starts = Array.from({ length: count }, (_, beat) => from + beat * period);
  return { x: starts.flatMap((start) => x.map((t) => start + t)), y: starts.flatMap(() => y) };
}

/** The time of the first rising crossing of the mid-range value. */
function getHalfRiseTime({ x, y }: Line): number {
  const middle = (Math.min(...y) + Math.max(...y)) / 2;
  return x[y.findIndex((value, i) => value >= middle && (y[i - 1] ?? middle) < middle)] ?? 0;
}

function createModelTraces(result: LabResult, curve: CurveName, beats = 1): Trace[] {
  return result.models.map((model) => ({
    label: model.beat.model,
    color: models[model.beat.model].color,
    style: result.models.length > 1 ? models[model.beat.model].style : "solid",
    ...repeatBeat({ x: result.x, y: model[curve] ?? [] }, 60 / result.values.bpm, beats),
  }));
}

/** The rig's beat, with its upstroke aligned to the first model's, because a Windkessel has no pump delay. */
function createRigTraces(result: LabResult, rig: RigBeat | undefined, seconds: number): Trace[] {
  if (!rig) return [];
  const beat = { x: rig.mmHg.map((_, i) => (i * rig.period) / rig.mmHg.length), y: rig.mmHg };
  const shift = getHalfRiseTime({ x: result.x, y: result.models[0]?.pressure ?? [] }) - getHalfRiseTime(beat);
  const line = repeatBeat(beat, rig.period, Math.min(40, Math.ceil(seconds / rig.period) + 2), shift - rig.period);
  return [
    {
      label: rig.simulated ? getText("lab.rig-simulated") : getText("lab.rig-measured"),
      color: "pressure",
      width: 5,
      opacity: 0.35,
      ...line,
    },
  ];
}

function getSystoleBands({ values }: LabResult, beats: number): Band[] {
  const starts = Array.from({ length: beats }, (_, beat) => (beat * 60) / values.bpm);
  return starts.map((from) => ({ from, to: from + getSystoleSeconds(values) }));
}

/** The systolic and diastolic marks of the beat at `start`, if there is only one model. */
function getExtremeMarks({ x, models: [first, second] }: LabResult, start: number): Mark[] {
  const y = first?.pressure;
  if (!y || second) return [];
  const createMark = (sampled: number, exact: number): Mark => ({
    x: start + (x[y.indexOf(sampled)] ?? 0),
    y: exact,
    label: formatFixed(exact, 1),
    color: "text",
  });
  return [createMark(Math.max(...y), first.beat.systolic_mmhg), createMark(Math.min(...y), first.beat.diastolic_mmhg)];
}

/** A range of at most six whole decades, which keeps a log axis stable while a slider moves. */
function getDecadeRange(curves: Trace[]): Range {
  const positive = curves.flatMap((trace) => Array.from(trace.y, Number)).filter((value) => value > 1e-9);
  if (positive.length === 0) return [1, 10];
  const top = Math.ceil(Math.log10(Math.max(...positive)) + 0.05);
  return [10 ** Math.max(top - 6, Math.floor(Math.log10(Math.min(...positive)))), 10 ** top];
}

function createTimeScenes(result: LabResult, repeats: number, rig?: RigBeat): [Scene, Scene] {
  const settling = result.view === "settling";
  const [period, beats] = [60 / result.values.bpm, settling ? result.values.cycles : repeats];
  const shared = {
    x: { ...timeAxis, range: [0, beats * period] },
    bands: getSystoleBands(result, beats),
    origin,
  } as const;
  const inflow = repeatBeat({ x: result.x, y: result.inflow ?? [] }, period, repeats);
  // The models differ only before the compliance, so they have one outflow.
  const outflow = repeatBeat({ x: result.x, y: result.models[0]?.outflow ?? [] }, period, repeats);
  return [
    {
      ...shared,
      title: settling
        ? getText("lab.pressure-from", { p0: formatFixed(result.values.p0) })
        : getText("common.pressure"),
      y: rig ? { ...pressureAxis, include: [] } : pressureAxis,
      traces: [...createRigTraces(result, rig, beats * period), ...createModelTraces(result, "pressure", repeats)],
      marks: settling ? [] : getExtremeMarks(result, (repeats - 1) * period),
    },
    {
      ...shared,
      title: getText("common.flow"),
      y: flowAxis,
      traces: [
        { label: getText("common.inflow"), color: "flow", fill: true, ...inflow },
        { label: getText("common.outflow"), color: "volume", style: "dashed", ...outflow },
      ],
    },
  ];
}

function createLoopScenes(result: LabResult): [Scene, Scene] {
  const loops = createModelTraces(result, "pressure").map((trace) => ({
    ...trace,
    x: result.inflow ?? [],
    fill: result.models.length === 1,
  }));
  const x = { ...flowAxis, label: getText("common.inflow") };
  return [
    { title: getText("lab.pressure-against-inflow"), x, y: pressureAxis, traces: loops, loop: true, origin },
    createTimeScenes(result, 1)[0],
  ];
}

function createDecayScenes(result: LabResult): [Scene, Scene] {
  const { floor, bpm } = result.values;
  const [x, y, tau] = [result.decay_x ?? [], result.decay_mmhg ?? [], result.models[0]?.beat.tau_s];
  const line: Trace = { label: getText("lab.no-next-beat"), color: "text", style: "dashed", width: 1.5, x, y };
  // The curve is three time constants long.
  const tauIndex = (x.length - 1) / 3;
  const createMark = (level: number): Mark => ({
    x: x[tauIndex],
    y: level,
    color: "text",
    label: getText("lab.tau-mark", { tau: formatSignificant(tau) }),
  });
  const shared = {
    x: { ...timeAxis, range: [0, Math.max(x.at(-1) ?? 0, 60 / bpm)] },
    bands: getSystoleBands(result, 1),
    origin,
  } as const;
  const subtractFloor = (trace: Trace) => ({ ...trace, y: Array.from(trace.y, (value) => (value ?? 0) - floor) });
  const all = [...createModelTraces(result, "pressure"), line];
  return [
    {
      ...shared,
      title: getText("lab.diastolic-decay"),
      y: { ...pressureAxis, include: [floor, 140] },
      traces: all,
      marks: [createMark(y[tauIndex] ?? 0)],
    },
    {
      ...shared,
      title: getText("lab.on-log-axis"),
      y: { label: getText("lab.above-floor"), unit: "mmHg", log: true, range: getDecadeRange(all.map(subtractFloor)) },
      traces: all.map(subtractFloor),
      marks: [createMark((y[tauIndex] ?? 0) - floor)],
    },
  ];
}

function createImpedanceScenes(result: LabResult, log: boolean): [Scene, Scene] {
  const marks = [{ x: result.values.bpm / 60, label: getText("shared.heart-rate") }];
  const shared = { x: { label: getText("lab.frequency"), unit: "Hz", log }, marks, origin } as const;
  const moduli = createModelTraces(result, "modulus");
  const modulus = {
    label: getText("lab.modulus"),
    unit: "mmHg·s/mL",
    log,
    range: log ? getDecadeRange(moduli) : undefined,
    include: [0, 1],
  };
  return [
    { ...shared, title: getText("lab.input-impedance"), y: modulus, traces: moduli },
    {
      ...shared,
      title: getText("lab.phase"),
      y: { label: getText("lab.phase"), unit: "°", include: [-90, 0] },
      traces: createModelTraces(result, "phase_deg"),
    },
  ];
}

/** Returns the primary and secondary scenes of `result.view`. */
export function createScenes(result: LabResult, rig: RigBeat | undefined): [Scene, Scene] {
  switch (result.view) {
    case "beat":
      return createTimeScenes(result, 2, rig);
    case "settling":
      return createTimeScenes(result, 1);
    case "loop":
      return createLoopScenes(result);
    case "decay":
      return createDecayScenes(result);
    default:
      return createImpedanceScenes(result, result.view === "bode");
  }
}
