import { getText } from "../../language";
import { type BeatWaveform, currentBeat, getBeatWaveform, interpolateAt, online } from "../../rig";
import { Card, Chart, type Trace } from "../../ui";
import { flowAxis, getSensorLabel, getSensorOrigin, ghostStyle, pressureAxis } from "./scenes";
import { getDisplayedInfo, getSnapshot, ghostWaveform, pausedSnapshot } from "./snapshot";

type LoopChannel = Exclude<keyof BeatWaveform, "beat">;

function getLoopPoints(waveform: BeatWaveform | undefined, channel: LoopChannel): Pick<Trace, "x" | "y"> {
  if (!waveform) return { x: [], y: [] };
  const { t, v } = waveform[channel];
  const pressures = t.map((time) => interpolateAt(waveform.pressure, time));
  return { x: [...v, ...v.slice(0, 1)], y: [...pressures, ...pressures.slice(0, 1)] };
}

export function Loops() {
  const { beat } = pausedSnapshot.value ?? { beat: currentBeat.value };
  const waveform = beat && getBeatWaveform(beat, getSnapshot().samples);
  const createGhostTraces = (channel: LoopChannel): Trace[] =>
    ghostWaveform.value ? [{ ...ghostStyle, ...getLoopPoints(ghostWaveform.value, channel) }] : [];
  const getEmptyText = (channel: LoopChannel, reason: string) =>
    waveform ? waveform[channel].t.length === 0 && reason : getText("live.no-beat");
  const y = { ...pressureAxis, include: waveform ? [] : [80, 120] };
  const stale = online.value || pausedSnapshot.value ? "" : "stale";

  const flows: Trace[] = [
    { label: getSensorLabel(), color: "flow", fill: true, ...getLoopPoints(waveform, "flow") },
    ...createGhostTraces("flow"),
  ];
  if (getDisplayedInfo()?.flow_position === "outflow") {
    flows.unshift(...createGhostTraces("inflow").map((trace) => ({ ...trace, label: "" })), {
      label: getText("live.inflow-derived"),
      color: "volume",
      style: "dashed",
      width: 1.5,
      ...getLoopPoints(waveform, "inflow"),
    });
  }

  return (
    <>
      <Card class={stale}>
        <Chart
          loop
          title={getText("live.pressure-flow-loop")}
          origin={getSensorOrigin()}
          x={{ ...flowAxis, include: [0, 100] }}
          y={y}
          traces={flows}
          empty={getEmptyText("flow", getText("live.no-flow-data"))}
        />
      </Card>
      <Card class={stale}>
        <Chart
          loop
          title={getText("live.pressure-volume-loop")}
          origin={getSensorOrigin() ?? "derived"}
          x={{ label: getText("live.added-volume-derived"), unit: "mL", include: waveform ? [] : [100, 150] }}
          y={y}
          traces={[
            { label: getSensorLabel(), color: "volume", ...getLoopPoints(waveform, "volume") },
            ...createGhostTraces("volume"),
          ]}
          empty={getEmptyText("volume", getText("live.no-compliance"))}
        />
        <p class="hint">{getText("live.volume-loop-hint")}</p>
      </Card>
    </>
  );
}
