import { getText } from "../../language";
import type { CuffCurve, CuffReport, Pulse } from "../../rig";
import { Card, Chart, isFiniteNumber, type Range, type Trace } from "../../ui";
import { arteries as arteryNames } from "./CuffSettings";
import { methods } from "./methods";
import { truncateCurve } from "./playback";

const emptyCurve: CuffCurve = { x: [], y: [] };
const emptyTraces: CuffReport["traces"] = {
  cuff: emptyCurve,
  arterial: emptyCurve,
  oscillation: emptyCurve,
  envelope: emptyCurve,
  pulses: [],
  arteries: [],
};

/** The minimum and maximum of `values`, which fix the axis during playback. */
function getExtremes(values: (number | null)[]): number[] {
  const numbers = values.filter(isFiniteNumber);
  return numbers.length ? [Math.min(...numbers), Math.max(...numbers)] : [];
}

function createPulseTraces(pulses: Pulse[], getX: (pulse: Pulse) => number): Trace[] {
  const createTrace = (disturbed: boolean, style: Pick<Trace, "label" | "color" | "width" | "opacity">): Trace[] => {
    const matching = pulses.filter((pulse) => pulse.disturbed === disturbed);
    return matching.length
      ? [{ ...style, style: "points", x: matching.map(getX), y: matching.map((pulse) => pulse.height_mmhg) }]
      : [];
  };
  return [
    ...createTrace(false, { label: getText("cuff.pulses"), color: "muted", width: 2 }),
    ...createTrace(true, { label: getText("shared.left-out"), color: "e", width: 3.5 }),
  ];
}

/** One horizontal line for each method, from its diastolic to its systolic estimate. */
function createMethodTraces(report: CuffReport, maxHeight: number): Trace[] {
  return methods.flatMap(({ key, name, color }, row): Trace[] => {
    const { diastolic_mmhg: low, systolic_mmhg: high } = key === "recommended" ? report : report.methods[key];
    if (!isFiniteNumber(low) || !isFiniteNumber(high)) return [];
    const line = { color, x: [low, high], y: Array(2).fill(maxHeight * (1.36 - 0.08 * row)) };
    return [
      { ...line, label: name, style: (["solid", "dashed", "dotted", "dash-dot"] as const)[row] },
      { ...line, label: "", style: "points" },
    ];
  });
}

/** The trace of one of Bolic's four arteries, or of the stiffness-adjusted one. */
function createVolumeTrace({ name, in_use, x, y }: CuffReport["traces"]["arteries"][number], index: number): Trace {
  const title = arteryNames.find(([key]) => key === name)?.[1] ?? getText("cuff.adjusted");
  const color = (["a", "b", "c", "d"] as const)[index] ?? "text";
  const style = (["dashed", "dotted", "dash-dot"] as const)[index % 3];
  return in_use
    ? { label: getText("cuff.artery-in-use", { title }), color, x, y, width: 2.5 }
    : { label: title, color, x, y, style };
}

/**
 * The deflation up to `time`, and the estimates once `time` is Infinity. `measured` says whether the arterial pressure
 * comes from a real rig. The cuff is always simulated.
 */
export function CuffCharts({ report, time, measured }: { report?: CuffReport; time: number; measured: boolean }) {
  const { cuff, arterial, oscillation, envelope, pulses, arteries } = report?.traces ?? emptyTraces;
  const elapsedPulses = pulses.filter((pulse) => pulse.t <= time);
  const timeAxis = { label: getText("common.time"), unit: "s", range: [0, Math.round(cuff.x.at(-1) ?? 55)] as Range };
  const maxHeight = Math.max(0.1, ...pulses.filter((pulse) => !pulse.disturbed).map((pulse) => pulse.height_mmhg));
  const [low, high] = [report?.truth.diastolic_mmhg, report?.truth.systolic_mmhg];
  const [minCuffMmHg = 0, maxCuffMmHg = 150] = getExtremes(cuff.y);
  const common = { origin: "simulated", empty: !report && getText("cuff.no-reading-yet") } as const;
  return (
    <>
      <Card>
        <Chart
          {...common}
          title={getText("cuff.cuff-signal")}
          sync="cuff"
          height="13rem"
          x={{ ...timeAxis, hideLabels: true }}
          y={{ label: getText("common.pressure"), unit: "mmHg", include: getExtremes(cuff.y) }}
          traces={[
            {
              label: measured ? getText("cuff.artery-measured") : getText("cuff.artery"),
              color: "pressure",
              width: 1,
              opacity: 0.5,
              ...truncateCurve(arterial, time),
            },
            { label: getText("common.cuff"), color: "a", width: 1.75, ...truncateCurve(cuff, time) },
          ]}
        />
        <Chart
          {...common}
          title={getText("cuff.oscillation")}
          sync="cuff"
          height="11rem"
          x={timeAxis}
          y={{ label: getText("shared.pulse"), unit: "mmHg", include: getExtremes(oscillation.y) }}
          traces={[
            { label: "", color: "a", width: 1.25, ...truncateCurve(oscillation, time) },
            ...createPulseTraces(elapsedPulses, (pulse) => pulse.t),
          ]}
        />
      </Card>
      <Card>
        <Chart
          {...common}
          title={getText("cuff.envelope")}
          height="17rem"
          loop
          x={{ label: getText("cuff.cuff-pressure"), unit: "mmHg", range: [minCuffMmHg, maxCuffMmHg] }}
          y={{ label: getText("shared.pulse"), unit: "mmHg", range: [0, report ? 1.58 * maxHeight : 1] }}
          bands={isFiniteNumber(low) && isFiniteNumber(high) ? [{ from: low, to: high }] : []}
          marks={
            isFiniteNumber(low) && isFiniteNumber(high)
              ? [
                  { x: low, color: "pressure", label: getText("cuff.true") },
                  { x: high, color: "pressure" },
                ]
              : []
          }
          traces={[
            ...createPulseTraces(elapsedPulses, (pulse) => pulse.cuff_mmhg),
            ...(report && time === Infinity
              ? [
                  { label: getText("cuff.envelope"), color: "text" as const, width: 1.5, ...envelope },
                  ...createMethodTraces(report, maxHeight),
                ]
              : []),
          ]}
        />
        <p class="hint prose">{getText("cuff.envelope-hint")}</p>
      </Card>
      <Card>
        <Chart
          {...common}
          title={getText("cuff.artery-volume")}
          height="14rem"
          x={{ label: getText("cuff.artery-less-cuff"), unit: "mmHg" }}
          y={{ label: getText("shared.volume"), unit: "mL", include: [0] }}
          marks={[{ x: 0 }]}
          traces={arteries.map(createVolumeTrace)}
        />
        <p class="hint prose">{getText("cuff.volume-hint")}</p>
      </Card>
    </>
  );
}
