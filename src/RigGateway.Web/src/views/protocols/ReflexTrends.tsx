import { getText } from "../../language";
import { beats, getTopic, online } from "../../rig";
import { Card, Chart } from "../../ui";
import { reflexHistory, trendSeconds } from "./reflexHistory";

/** Longer than any beat. */
const gapSeconds = 4;

/** `getValue` of each item against seconds before `end`, with a gap wherever the beats stopped. */
function createSeries<Item extends { t: number }>(items: Item[], end: number, getValue: (item: Item) => number | null) {
  const points = items
    .filter(({ t }) => t > end - trendSeconds)
    .flatMap((item, i, all) => {
      const hasGap = (all[i + 1]?.t ?? 0) > item.t + gapSeconds;
      return (hasGap ? [getValue(item), null] : [getValue(item)]).map((y) => ({ x: Math.min(0, item.t - end), y }));
    });
  return { x: points.map(({ x }) => x), y: points.map(({ y }) => y) };
}

export function ReflexTrends({ setPoint }: { setPoint: number | null }) {
  const end = getTopic("health").value?.t ?? 0;
  const origin = getTopic("info").value?.simulated ? "simulated" : undefined;
  const time = { label: getText("common.time"), unit: "s", range: [-trendSeconds, 0] as const };
  const stacked = { height: "9.5rem", sync: "reflex", x: { ...time, bare: true } };
  const getNerveSeries = (name: "baroreceptor" | "vagal" | "sympathetic") =>
    createSeries(reflexHistory.value, end, (beat) => beat[`${name}_hz`]);
  return (
    <Card class={online.value ? "" : "stale"}>
      <Chart
        {...stacked}
        title={getText("common.mean-pressure")}
        origin={origin}
        y={{
          label: getText("common.pressure"),
          unit: "mmHg",
          include: setPoint === null ? [90, 110] : [setPoint - 10, setPoint + 10],
        }}
        traces={[
          {
            label: getText("common.mean"),
            color: "pressure",
            ...createSeries(beats.value, end, (beat) => beat.mean_mmhg),
          },
        ]}
        marks={setPoint === null ? [] : [{ y: setPoint, label: getText("reflex.set-point-mark") }]}
      />
      <Chart
        {...stacked}
        title={getText("reflex.nerve-firing-modelled")}
        origin={origin ?? "derived"}
        y={{ label: getText("reflex.firing"), unit: "Hz", include: [0, 30] }}
        traces={[
          { label: getText("reflex.baroreceptors"), color: "model", ...getNerveSeries("baroreceptor") },
          { label: getText("reflex.vagus"), color: "c", style: "dashed", ...getNerveSeries("vagal") },
          { label: getText("reflex.sympathetic"), color: "d", style: "dotted", ...getNerveSeries("sympathetic") },
        ]}
        empty={reflexHistory.value.length === 0 && getText("reflex.no-firing")}
      />
      <Chart
        {...stacked}
        title={getText("reflex.pump-rate")}
        origin={origin}
        height="11.5rem"
        x={time}
        y={{ label: getText("common.rate"), unit: getText("common.bpm"), include: [50, 70] }}
        traces={[{ label: getText("common.rate"), color: "a", ...createSeries(beats.value, end, (beat) => beat.bpm) }]}
      />
    </Card>
  );
}
