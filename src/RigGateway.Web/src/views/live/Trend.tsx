import { getText } from "../../language";
import { type Beat, beats, getTopic, online } from "../../rig";
import { trendSeconds } from "../../rig/history";
import { Card, Chart, type Trace } from "../../ui";
import { getSensorOrigin, pressureAxis } from "./scenes";
import { pausedSnapshot } from "./snapshot";

/** `getValue` of each beat against minutes before `end`, with a gap wherever the beats stopped. */
function createSeries(list: Beat[], end: number, getValue: (beat: Beat) => number | null): Pick<Trace, "x" | "y"> {
  const points = list.flatMap((beat, i) => {
    const hasGap = (list[i + 1]?.t ?? 0) > beat.t + 3 * (60 / beat.bpm);
    return (hasGap ? [getValue(beat), null] : [getValue(beat)]).map((y) => ({ x: (beat.t - end) / 60, y }));
  });
  return { x: points.map(({ x }) => x), y: points.map(({ y }) => y) };
}

export function Trend() {
  const { beats: list, end } = pausedSnapshot.value ?? { beats: beats.value, end: getTopic("health").value?.t ?? 0 };
  const getSeries = (getValue: (beat: Beat) => number | null) => createSeries(list, end, getValue);
  // The axis spans 2, 5 or 10 minutes, depending on the age of the oldest beat.
  const minutes = [2, 5].find((span) => end - (list[0]?.t ?? end) < 60 * span) ?? trendSeconds / 60;
  const shared = {
    origin: getSensorOrigin(),
    height: "12rem",
    sync: "trend",
    x: { label: getText("common.time"), unit: "min", range: [-minutes, 0] as const },
  };
  const stale = online.value || pausedSnapshot.value ? "" : "stale";
  return (
    <>
      <Card class={stale}>
        <Chart
          {...shared}
          title={getText("live.pressure-trend")}
          y={{ ...pressureAxis, include: [80, 120] }}
          traces={[
            { label: getText("common.systolic"), color: "pressure", ...getSeries((beat) => beat.systolic_mmhg) },
            { label: getText("common.mean"), color: "text", style: "dotted", ...getSeries((beat) => beat.mean_mmhg) },
            {
              label: getText("common.diastolic"),
              color: "pressure",
              style: "dashed",
              ...getSeries((beat) => beat.diastolic_mmhg),
            },
          ]}
        />
      </Card>
      <Card class={stale}>
        <Chart
          {...shared}
          title={getText("live.pump-trend")}
          y={{ label: getText("common.rate"), unit: getText("common.bpm"), include: [40, 100] }}
          y2={{ label: getText("common.output"), unit: "L/min", include: [0, 6] }}
          traces={[
            { label: getText("common.rate"), color: "text", style: "dashed", ...getSeries((beat) => beat.bpm) },
            { label: getText("common.output"), color: "flow", right: true, ...getSeries((beat) => beat.flow_l_min) },
          ]}
        />
      </Card>
    </>
  );
}
